"""Dimensions, label formats, and recognising a typed label. Imports nothing else of ours."""

from labels.dimension import Dimension
from labels.formats import Band, Group, LabelFormat
from labels.recognition import Recogniser
from labels.words import Vocabulary, fold

__all__ = ["Band", "Dimension", "Group", "LabelFormat", "Recogniser", "Vocabulary", "fold"]
