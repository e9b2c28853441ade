"""What is new, worse, better and gone since an earlier results.json. Findings are matched by name, never by row."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from checker.model.effect import ZONES
from checker.model.finding import CLEAR_VERDICTS, GRAVITIES, MMR_CELLS, REACHES
from checker.model.text import Text
from checker.outcome import Change, Comparison, Outcome, fails
from checker.output import phrases, results_json
from checker.products.library import builtin_products
from checker.register.schema import SHEET_NAMES
from checker.version import __version__

ZONE_GROWTH = 1.01
_ORDER = ("worse", "new", "changed", "better", "gone")
Record = Mapping[str, Any]


def compare(outcome: Outcome, path: Path | None) -> Comparison:
    """With no usable baseline, everything is new."""
    remark = Text("change.no_baseline")
    if path:
        try:
            return _compare(outcome, json.loads(path.read_bytes()))
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            remark = Text("change.bad_baseline", path=str(path))
    changes = [_new(results_json.summary(finding)) for finding in outcome.open_findings]
    return Comparison(changes, [], [remark])


def _compare(outcome: Outcome, baseline: Record) -> Comparison:
    if baseline["schema"] != results_json.SCHEMA_VERSION:
        raise ValueError("another format")
    earlier = {_key(record): record for record in baseline["findings"]}
    changes = []
    for finding in (*outcome.open_findings, *(finding for finding in outcome.findings if not finding.is_open)):
        new, old = results_json.summary(finding), earlier.pop(finding.key, None)
        change = _change(old, new, outcome) if old else _new(new) if finding.is_open else None
        if change:
            changes.append(change)
    skipped = {check.name for check in outcome.skipped}
    changes += [
        Change("gone", *key, [Text("change.was", status=_status(old))], False)
        for key, old in earlier.items()
        if old["verdict"] not in CLEAR_VERDICTS and old["check"] not in skipped
    ]
    changes.sort(key=lambda change: (not change.fails, _ORDER.index(change.status)))
    return Comparison(changes, list(_changed_inputs(outcome, baseline["inputs"])), list(_remarks(outcome, baseline)))


def _key(record: Record) -> tuple[str, str, str]:
    return record["subject_kind"], record["subject"], record["check"]


def _status(record: Record) -> Text:
    return Text(f"status.{record['reach'] or record['verdict']}")


def _new(record: Record) -> Change:
    return Change("new", *_key(record), [_status(record)], record["fails"])


def _change(old: Record, new: Record, outcome: Outcome) -> Change | None:
    moves = list(_moves(old, new, outcome))
    if not moves:
        return None
    directions = {direction for direction, _ in moves}
    # By today's --fail-on, so that changing it does not make everything new.
    failed = fails(old["verdict"], old["reach"], outcome.fail_on) and not old["waived"]
    worse = 1 in directions or (new["fails"] and not failed)
    better = -1 in directions or (failed and not new["fails"])
    status: Any = "worse" if worse else "better" if better else "changed"
    return Change(status, *_key(new), [why for _, why in moves], worse and new["fails"])


def _moves(old: Record, new: Record, outcome: Outcome) -> Iterator[tuple[int, Text]]:
    """Each difference: 1 if for the worse, -1 for the better, 0 if it is neither."""
    if (old["verdict"], old["reach"]) != (new["verdict"], new["reach"]):
        yield _direction(old, new), Text("change.arrow", old=_status(old), new=_status(new))
    if old["kind"] != new["kind"] and old["kind"] and new["kind"]:
        before, after = (phrases.kind_text(outcome.words, new["check"], record["kind"]) for record in (old, new))
        yield 0, Text("change.arrow", old=before, new=after)
    for name, scale in (("gravity", GRAVITIES), ("mmr", MMR_CELLS)):
        if old[name] != new[name] and old["reach"] and new["reach"]:
            rise = scale.index(new[name]) - scale.index(old[name]) if old[name] and new[name] else 0
            yield _sign(rise), Text("change.named", name=Text(f"table.{name}"), old=old[name], new=new[name])
    for kind in sorted(old["effects"].keys() | new["effects"].keys()):
        yield from _zone_moves(
            old["effects"].get(kind), new["effects"].get(kind), settled=bool(old["reach"] and new["reach"])
        )
    if old["waived"] != new["waived"] and new["verdict"] not in CLEAR_VERDICTS:
        key = "change.waived" if new["waived"] else "change.waiver_expired" if new["waiver"] else "change.waiver_gone"
        yield -1 if new["waived"] else 1, Text(key)


def _direction(old: Record, new: Record) -> int:
    """Losing the data behind a scenario is no improvement."""

    def rank(record: Record) -> float:
        if record["verdict"] == "retained":
            return 1 + REACHES.index(record["reach"])
        return {"undetermined": 1.5, "breached": 3}.get(record["verdict"], 0)

    rise = _sign(rank(new) - rank(old))
    return 0 if rise < 0 and (new["verdict"] == "undetermined" or new["reach"] == "unknown") else rise


def _zone_moves(old: Record | None, new: Record | None, *, settled: bool) -> Iterator[tuple[int, Text]]:
    """A zone off site has grown if it is longer, or if the fence has come closer, by over 1 % of its length."""
    if new is None or not settled:
        return
    old = old or {**new, "sei_m": 0.0, "sel_m": 0.0, "sels_m": 0.0, "overshoot_m": None}
    moves = []
    for zone in ZONES:
        before, after = ((effect["overshoot_m"] or {}).get(zone, 0.0) for effect in (old, new))
        old_m, new_m = old[f"{zone}_m"], new[f"{zone}_m"]
        if new["fence_m"] is None:  # it may be off site, and nothing says by how much
            before, after = (old_m, new_m) if old["fence_m"] is None else (0.0, 0.0)
        grew = after > 0 and old["origin"] == new["origin"] and new_m > ZONE_GROWTH * old_m
        comparable = (old["fence_m"] is None) == (new["fence_m"] is None)
        if grew or (comparable and abs(after - before) > (ZONE_GROWTH - 1) * old_m):
            key = "change.zone" if abs(new_m - old_m) > 0.5 else "change.overshoot"
            moves.append(
                (
                    1 if grew else _sign(after - before),
                    Text(key, zone=zone.upper(), old=old_m, new=new_m, before=before, after=after),
                )
            )
    if moves:
        yield max(moves, key=lambda move: move[0])


def _sign(number: float) -> int:
    return (number > 0) - (number < 0)


def _changed_inputs(outcome: Outcome, before: Record) -> Iterator[Text]:
    after = json.loads(results_json.encode(results_json.inputs(outcome)))
    for sheet, rows in after.items():
        old_rows, sheet_name = before.get(sheet, {}), SHEET_NAMES[sheet][:2]
        for name in old_rows:
            if name not in rows:
                yield Text("change.row_gone", subject=name or sheet_name, sheet=sheet_name)
        for name, row in rows.items():
            if name not in old_rows:
                yield Text("change.row_new", subject=name or sheet_name, sheet=sheet_name)
                continue
            for column in dict.fromkeys([*row, *old_rows[name]]):
                if row.get(column) != old_rows[name].get(column):
                    label, old, new = _worded(outcome, sheet, column, old_rows[name].get(column), row.get(column))
                    yield Text("change.input", subject=name or sheet_name, column=label, old=old, new=new)


def _worded(outcome: Outcome, sheet: str, name: str, *values: Any) -> list[str]:
    words, column = outcome.words, outcome.columns[sheet].get(name)

    def shown(value: Any) -> str:
        if value is None or value == results_json.INVALID:
            return words("word.blank" if value is None else "word.invalid")
        if name == "product" and value in builtin_products():
            return _in_sentence(words.show(builtin_products()[value]))
        return phrases.value_text(words, column, value) if column else words.show(value)

    return [_in_sentence(words.show(column)) if column else words(f"change.{name}"), *map(shown, values)]


def _in_sentence(label: str) -> str:
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _remarks(outcome: Outcome, baseline: Record) -> Iterator[Text]:
    if baseline["tool"]["version"] != __version__:
        yield Text("change.version", name="tankcheck", old=baseline["tool"]["version"], new=__version__)
    old_versions = baseline["plugins"]
    for name in sorted(old_versions.keys() | outcome.versions.keys()):
        old, new = old_versions.get(name), outcome.versions.get(name)
        if old != new and (old, new) != (baseline["tool"]["version"], __version__):
            yield Text("change.version", name=name, old=old, new=new)
