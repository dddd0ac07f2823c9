"""Fits the classifier's weights with scikit-learn."""

from collections.abc import Sequence

import numpy
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression

from sip_rights.wording.notes.classifier import PADDING, NoteModel, prepared, runs_in
from tools.notes.examples import Example

STRENGTH = 10
"""scikit-learn's `C`. A higher value lets the weights follow the examples more closely."""
PROBABILITY = 0.34
"""A note counts as restricting from this probability. It is below a half, because a miss costs more than a hold."""
MOST_WEIGHTS = 50_000
SCALE = 100
"""The weights are stored as whole numbers of hundredths."""


class Trainer:
    """Holds the examples as a matrix, so that models can be fitted quickly on several selections of them."""

    def __init__(self, examples: Sequence[Example]) -> None:
        self._examples = examples
        runs = [runs_in(prepared(each.text)) for each in examples]
        vectorizer = CountVectorizer(analyzer=list, binary=True)
        self._has_run = vectorizer.fit_transform(runs).astype(float)
        self._runs = vectorizer.get_feature_names_out()
        self._by_length = 1 / numpy.sqrt([[len(each) + PADDING] for each in runs])

    def fit(self, without: Sequence[str] = ()) -> NoteModel:
        """Return a model that is trained on all examples, except those of the writers and libraries in `without`."""
        rows = numpy.array([each.source not in without for each in self._examples])
        labels = numpy.array([each.restricts for each in self._examples])[rows]
        has_run = self._has_run[rows]
        restricting, harmless = (numpy.asarray(has_run[it].sum(axis=0))[0] for it in (labels, ~labels))
        # A run that one kind of note has far more often than the other may get a larger weight.
        odds = ((restricting + 1) / (restricting + 1).sum()) / ((harmless + 1) / (harmless + 1).sum())
        emphasis = numpy.sqrt(numpy.abs(numpy.log(odds))) * (restricting + harmless >= 2)
        matrix = has_run.multiply(self._by_length[rows]).multiply(emphasis).tocsr()
        regression = LogisticRegression(C=STRENGTH, solver="liblinear", random_state=0).fit(matrix, labels)

        weights = numpy.rint(regression.coef_[0] * emphasis * SCALE).astype(int)
        heaviest = sorted(numpy.argsort(-numpy.abs(weights), kind="stable")[:MOST_WEIGHTS])
        threshold = numpy.log(PROBABILITY / (1 - PROBABILITY)) - regression.intercept_[0]
        return NoteModel(
            1, round(threshold * SCALE), {self._runs[at]: int(weights[at]) for at in heaviest if weights[at]}
        )
