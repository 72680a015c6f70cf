"""Uploading again: files join the records so that no dog is counted twice and none is dropped."""

from dogpop_core.records.merge.ledger import Correction, Ledger, combine
from dogpop_core.records.merge.outcome import Outcome, any_change, describe, total_counts
from dogpop_core.records.merge.pairing import Choice, Comparison

__all__ = [
    "Choice",
    "Comparison",
    "Correction",
    "Ledger",
    "Outcome",
    "any_change",
    "combine",
    "describe",
    "total_counts",
]
