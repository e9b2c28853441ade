"""junit.xml, one case for each finding, for a CI server."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from checker.model.text import printable
from checker.outcome import Outcome

from . import phrases


def render(outcome: Outcome) -> bytes:
    """A case fails when it fails the run: one that is waived, or already in the baseline, is skipped."""
    words, comparison = outcome.words, outcome.comparison
    news = {change[1:4] for change in comparison.changes if change.fails} if comparison else None
    suite = _suite(outcome.register_name)
    for finding in outcome.findings:
        case = SubElement(suite, "testcase", classname=finding.check, name=printable(finding.subject))
        if finding.fails or finding.waived:
            message = printable(f"{phrases.status_text(words, finding)} — {words.say(finding.reason, finding.check)}")
            if finding.fails and (news is None or finding.key in news):
                SubElement(case, "failure", type=finding.verdict.value, message=message)
            else:
                SubElement(
                    case,
                    "skipped",
                    message=f"{words('status.waived' if finding.waived else 'status.known')} — {message}",
                )
    return _document(suite)


def render_failure(register_name: str, message: str) -> bytes:
    suite = _suite(register_name)
    SubElement(
        SubElement(suite, "testcase", classname="register", name=printable(register_name)),
        "error",
        message=printable(message),
    )
    return _document(suite)


def _suite(name: str) -> Element:
    return Element("testsuite", name=printable(name))


def _document(suite: Element) -> bytes:
    for attribute, path in (
        ("tests", "testcase"),
        ("failures", "*/failure"),
        ("errors", "*/error"),
        ("skipped", "*/skipped"),
    ):
        suite.set(attribute, str(len(suite.findall(path))))
    root = Element("testsuites")
    root.append(suite)
    indent(root)
    return tostring(root, encoding="utf-8", xml_declaration=True)
