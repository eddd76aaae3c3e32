"""Finding all the questions that a source leaves open, and the answers that work.

A stage stops at its first doubt. So the import is tried again with the likeliest answer to that,
which shows the next doubt, until it goes through.
"""

from collections.abc import Callable, Sequence

from engine.importing.choices import Choices
from engine.importing.questions import MOST_ANSWERS_SHOWN, Answer, Doubt, Question
from engine.refusal import Refusal

MOST_QUESTIONS = 25  # With more, an early answer is likely to be wrong.
MOST_TRIED_ONE_BY_ONE = 3  # Of the questions that a stage asks together.

# Makes a dry run, and gives its refusal if there is one.
Trial = Callable[[Choices], Refusal | None]


def gather_questions(
    doubt: Doubt, choices: Choices, trial: Trial, *, tries_every_answer: bool
) -> tuple[list[Question], Choices]:
    """Follow a doubt to the end. Return the questions, and the choices with their first answers.

    A fault that no answer mends comes last, as a question with no answers.
    """
    questions: list[Question] = []
    suggested = choices
    outcome: Refusal | None = doubt
    while outcome is not None and len(questions) < MOST_QUESTIONS:
        if not isinstance(outcome, Doubt):
            questions.append(Question(str(outcome), ()))
            break
        asked = [question for question in outcome.questions if not _is_among(question, questions)]
        if not asked:
            break
        for position, question in enumerate(asked):
            if position < MOST_TRIED_ONE_BY_ONE:
                question = _with_working_answers(question, choices, trial, tries_every_answer)
            questions.append(question)
            if not question.answers:
                return questions, suggested
            suggested = question.answers[0].applied_to(suggested)
            choices = _supposing(question.answers[0], choices)
        outcome = trial(choices)
    return questions, suggested


def _with_working_answers(
    question: Question, choices: Choices, trial: Trial, tries_every_answer: bool
) -> Question:
    """Drop the answers that leave a question open, or that lead to a fault which others avoid."""
    working: list[Answer] = []
    before_a_fault: list[Answer] = []
    untried = list(question.answers)
    wanted = MOST_ANSWERS_SHOWN if tries_every_answer else 1
    for _ in range(min(len(untried), 2 * MOST_ANSWERS_SHOWN)):
        answer = untried.pop(0)
        outcome = trial(_supposing(answer, choices))
        if outcome is not None and not isinstance(outcome, Doubt):
            before_a_fault.append(answer)
        elif outcome is None or not _is_among(question, outcome.questions):
            working.append(answer)
        if len(working) == wanted:
            break
    return question._replace(answers=(working or before_a_fault) + untried)


def _supposing(answer: Answer, choices: Choices) -> Choices:
    return answer.filled(answer.example).applied_to(choices)


def _is_among(question: Question, others: Sequence[Question]) -> bool:
    return any(question.text == other.text for other in others)
