"""Risk, and the annealing that comes of it."""

from pjmrate.api.risk.annealing import AnnealJob, anneal
from pjmrate.api.risk.exceedance import RiskJob, assess_risk, write_model

__all__ = ["AnnealJob", "RiskJob", "anneal", "assess_risk", "write_model"]
