"""Run the long studies (all by default) and save their results. `make studies` runs this."""

import shutil
import sys

from scripts.resume import checkpoints, run_parts
from scripts.studies import (
    adjustments,
    arteche,
    calibration,
    causality,
    causality_given,
    cointegration,
    contests,
    correlation,
    defaults,
    fit,
    forecasting,
    hidalgo,
    hurst,
    impulse,
    kreiss_paparoditis,
    papers,
    power,
    relations,
    rolling_gaps,
    spectrum,
    trends,
)

STUDIES = (
    fit,
    trends,
    adjustments,
    calibration,
    causality,
    causality_given,
    papers,
    power,
    correlation,
    relations,
    rolling_gaps,
    cointegration,
    defaults,
    spectrum,
    hurst,
    impulse,
    forecasting,
    contests,
    arteche,
    hidalgo,
    kreiss_paparoditis,
)

if __name__ == "__main__":
    parts = {study.__name__.rpartition(".")[2]: study.results for study in STUDIES}
    run_parts("studies", parts, sys.argv[1:], digits=4)
    # Checkpoints serve a killed run only. Kept longer, they would hide a change in a library.
    shutil.rmtree(checkpoints())
