"""What an import asks where a guess would change figures, and the answers that it offers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from engine.importing.choices import Choices
from engine.refusal import Refusal
from labels.messages import plural, say, sentences
from labels.text import align_left, width

MOST_ANSWERS_SHOWN = 8
WIDEST_FLAGS_ALIGNED = 44


class Answer(NamedTuple):
    """Some choices that would settle a question."""

    meaning: str
    adds: Choices = Choices()
    drops: Choices = Choices()
    blank: str = ""  # A word in `adds`, such as YEAR, for what only the user knows.
    example: str = ""  # What could fill the blank.

    @property
    def flags(self) -> str:
        return self.adds.as_flags() or say("without {flags}", flags=self.drops.as_flags())

    def applied_to(self, choices: Choices) -> Choices:
        return choices.without(self.drops).plus(self.adds)

    def filled(self, text: str) -> "Answer":
        """Put a text in the blank, if there is one."""
        if not self.blank:
            return self
        at, labels = (
            {key: text if word == self.blank else word for key, word in pairs.items()}
            for pairs in (self.adds.at, self.adds.labels)
        )
        return self._replace(adds=replace(self.adds, at=at, labels=labels), blank="")

    def keywords(self) -> dict[str, Any]:
        """Give the keywords to add to a call of `File.import_file`."""
        return self.adds.as_keywords()


def answer(meaning: str, **adds: Any) -> Answer:
    """Make an answer that adds some choices."""
    return Answer(meaning, Choices(**adds))


class Question(NamedTuple):
    """A doubt in words, and its answers, the likeliest first."""

    text: str
    answers: Sequence[Answer]


class Doubt(Refusal):
    """An import was refused, and answers to some questions would let it go on.

    `suggested` are all the choices, with the first answer to each question.
    """

    def __init__(
        self, *questions: Question, opening: str = "", suggested: Choices | None = None
    ) -> None:
        super().__init__(_put_together(opening, questions))
        self.questions = questions
        self.suggested = suggested or Choices()


class NoSuchColumn(Doubt):
    """The user named a column that the table does not have."""


def ask(text: str, *answers: Answer) -> Doubt:
    """Make the refusal for one question."""
    return Doubt(Question(text, answers))


def _put_together(opening: str, questions: Sequence[Question]) -> str:
    if len(questions) == 1:
        (question,) = questions
        return "\n".join([sentences(opening, question.text), *_answer_lines(question)])
    count = plural(len(questions), "{count} question is open.", "{count} questions are open.")
    lines = [sentences(opening, count)]
    for number, question in enumerate(questions, 1):
        lines += [f"{number}. {question.text}", *_answer_lines(question)]
    return "\n".join(lines)


def _answer_lines(question: Question) -> list[str]:
    shown = question.answers[:MOST_ANSWERS_SHOWN]
    widths = [width(each.flags) for each in shown]
    column = max((size for size in widths if size <= WIDEST_FLAGS_ALIGNED), default=0)
    lines = [f"{align_left(each.flags, column)}  {each.meaning}".rstrip() for each in shown]
    if more := len(question.answers) - len(shown):
        lines.append(plural(more, "and {count:,} more", "and {count:,} more"))
    return [f"    {line}" for line in lines]
