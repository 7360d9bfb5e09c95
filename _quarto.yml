# The title and the page order of the site, for both of its builders. Paths are counted from nbs/.
# Build it with `nbdev_docs` or `make docs`: Quarto alone cannot read nbdev's directives.
website:
  title: lmfdb
  sidebar:
    contents:
      - index.ipynb
      - guide/tutorial.ipynb
      - guide/which_method.ipynb
      - widgets.ipynb
      - reference/index.md
      - section: Worked cases
        contents:
          - guide/warming.ipynb
          - guide/inflation.ipynb
          - guide/volatility.ipynb
          - guide/river.ipynb
          - guide/offsets.ipynb
          - guide/map.ipynb
          - guide/backtest.ipynb
          - guide/differencing.ipynb
      - section: Course
        contents:
          - course/1_long_memory.ipynb
          - course/2_periodogram.ipynb
          - course/3_estimating_d.ipynb
          - course/4_local_bootstrap.ipynb
          - course/5_means_and_regressions.ipynb
          - course/6_cycles.ipynb
          - course/7_causality.ipynb
          - course/8_whittle.ipynb
          - course/9_forecasting.ipynb
          - course/10_real_data.ipynb
          - course/11_self_similarity.ipynb
          - course/12_real_constant_shared.ipynb
          - section: For the class
            contents:
              - course/lecturers.ipynb
              - course/notation.ipynb
              - course/reading.ipynb
              - course/assignment_1.ipynb
              - course/assignment_2.ipynb
      - section: The five papers
        contents:
          - papers/arteche.ipynb
          - papers/hidalgo_bootstrap.ipynb
          - papers/hidalgo_weak_dependence.ipynb
          - papers/hidalgo_causality.ipynb
          - papers/kreiss_paparoditis.ipynb
          - published.ipynb
          - guide/departures.ipynb
      - section: Our defaults
        contents:
          - section: An interval for the memory
            contents:
              - methods/local_bootstrap.ipynb
              - methods/memory_bootstrap.ipynb
              - methods/memory_table.ipynb
          - section: Means, regressions and new series
            contents:
              - methods/transfer.ipynb
              - methods/resampling.ipynb
              - methods/mean.ipynb
              - methods/regression.ipynb
              - methods/specification.ipynb
          - section: Is the memory long?
            contents:
              - methods/weak_dependence.ipynb
              - methods/outside_band.ipynb
          - section: Is this peak real?
            contents:
              - methods/spectral_density.ipynb
          - section: Granger causality
            contents:
              - methods/lag_regression.ipynb
              - methods/causality.ipynb
              - methods/prewhitening.ipynb
              - methods/delays.ipynb
              - methods/conditioning.ipynb
              - methods/causality_result.ipynb
          - section: Intervals for a model's parameters
            contents:
              - methods/score_variance.ipynb
              - methods/whittle_bootstrap.ipynb
              - methods/ridges.ipynb
      - section: Other methods
        contents:
          - fitting/fit.ipynb
          - guide/model.ipynb
          - fitting/many.ipynb
          - fitting/gridded.ipynb
          - fitting/discoveries.ipynb
          - fitting/regression.ipynb
          - fitting/forecasts.ipynb
          - adapters/sktime.ipynb
          - app/analyze.ipynb
          - fitting/hurst.ipynb
          - section: Memory that changes or is shared
            contents:
              - relations/rolling.ipynb
              - relations/correlation.ipynb
              - relations/band.ipynb
              - relations/compare.ipynb
              - relations/cointegration.ipynb
              - relations/rank.ipynb
              - relations/combinations.ipynb
          - section: The model of fit
            contents:
              - fitting/model/cosine.ipynb
              - fitting/model/spectra.ipynb
              - fitting/model/levels.ipynb
              - fitting/model/distributions.ipynb
              - fitting/model/priors.ipynb
              - fitting/model/filters.ipynb
          - section: Preparing a series
            contents:
              - fitting/preparation/scales.ipynb
              - fitting/preparation/gaps.ipynb
              - fitting/preparation/pilot.ipynb
              - fitting/preparation/seasons.ipynb
              - fitting/preparation/outliers.ipynb
              - fitting/preparation/volatility.ipynb
              - fitting/preparation/shifts.ipynb
              - fitting/preparation/prepare.ipynb
          - section: Inference
            contents:
              - fitting/inference/likelihood.ipynb
              - fitting/inference/tempering.ipynb
              - fitting/inference/modes.ipynb
              - fitting/inference/sampler.ipynb
              - fitting/inference/coefficients.ipynb
              - fitting/inference/posterior.ipynb
              - fitting/inference/line.ipynb
          - section: The answers of fit
            contents:
              - fitting/results/time_scales.ipynb
              - fitting/results/explanations.ipynb
              - fitting/results/answers.ipynb
              - fitting/results/trends.ipynb
              - fitting/results/exponent.ipynb
              - fitting/results/checks.ipynb
              - fitting/results/forecast.ipynb
              - fitting/results/marginal.ipynb
              - fitting/inference/updating.ipynb
              - adapters/fallback.ipynb
              - fitting/second_opinion.ipynb
          - section: Estimators
            contents:
              - estimators/local_whittle.ipynb
              - estimators/local_objective.ipynb
              - estimators/cycle_memory.ipynb
              - estimators/log_periodogram.ipynb
              - estimators/averaged_periodogram.ipynb
              - estimators/exact_local_whittle.ipynb
              - estimators/level_shifts.ipynb
              - estimators/bandwidth.ipynb
              - estimators/bandwidth_choice.ipynb
              - estimators/exponential.ipynb
              - estimators/whittle_variants.ipynb
              - estimators/whittle.ipynb
              - estimators/maximum_likelihood.ipynb
              - estimators/diagnostics.ipynb
              - estimators/exact_likelihood.ipynb
              - estimators/predictor.ipynb
              - estimators/likelihood_search.ipynb
              - estimators/restricted_likelihood.ipynb
              - estimators/parameter_tests.ipynb
              - estimators/held_parameters.ipynb
              - estimators/likelihood_data.ipynb
              - estimators/likelihood_fit.ipynb
              - estimators/impulse_response.ipynb
              - estimators/response_weights.ipynb
              - estimators/whittle_posterior.ipynb
              - estimators/tempering.ipynb
              - estimators/scaling.ipynb
          - section: Other schemes and tests
            contents:
              - rivals/fitted.ipynb
              - rivals/sieve.ipynb
              - rivals/spurious_memory.ipynb
          - section: Spectral tools
            contents:
              - spectral/periodogram.ipynb
              - spectral/smoothing.ipynb
              - spectral/neighbours.ipynb
              - spectral/fractional.ipynb
              - spectral/differencing.ipynb
              - spectral/gegenbauer.ipynb
              - spectral/long_cycle.ipynb
              - spectral/arma.ipynb
              - spectral/autoregression.ipynb
              - spectral/lag_polynomial.ipynb
              - spectral/cepstrum.ipynb
              - spectral/linear_scheme.ipynb
              - spectral/autocovariance.ipynb
              - spectral/portmanteau.ipynb
          - section: Models and data
            contents:
              - simulate.ipynb
              - models.ipynb
              - datasets.ipynb
              - core/monte_carlo.ipynb
          - section: Your own files
            contents:
              - reading/series.ipynb
              - app/cli.ipynb
              - app/upload.ipynb
      - section: Studies
        contents:
          - studies/papers.ipynb
          - studies/calibration.ipynb
          - studies/power.ipynb
          - studies/fit.ipynb
          - studies/defaults.ipynb
          - studies/causality.ipynb
          - studies/correlation.ipynb
          - studies/relations.ipynb
          - studies/cointegration.ipynb
          - studies/hurst.ipynb
          - studies/spectrum.ipynb
          - studies/impulse.ipynb
          - studies/contests.ipynb
          - studies/forecasting.ipynb
          - studies/arteche.ipynb
          - studies/hidalgo.ipynb
          - studies/kreiss_paparoditis.ipynb
          - studies/benchmarks.ipynb
      - section: Internals
        contents:
          - section: Inside fit and the estimators
            contents:
              - fitting/preparation/record.ipynb
              - fitting/preparation/regressors.ipynb
              - fitting/inference/fitted.ipynb
              - fitting/results/verdict.ipynb
              - fitting/results/facts.ipynb
              - fitting/reporting/phrases.ipynb
              - fitting/reporting/memory_words.ipynb
              - fitting/reporting/level_words.ipynb
              - fitting/reporting/words.ipynb
              - fitting/reporting/layout.ipynb
              - fitting/reporting/cautions.ipynb
              - fitting/reporting/plots.ipynb
              - fitting/results/parts.ipynb
              - fitting/result.ipynb
              - fitting/results/migration.ipynb
              - estimators/estimate.ipynb
              - estimators/memory_result.ipynb
              - estimators/minimize.ipynb
          - section: Inside the report
            contents:
              - app/cross_check.ipynb
              - app/report.ipynb
              - app/reshape.ipynb
              - app/typed.ipynb
              - app/pairs.ipynb
              - app/outputs.ipynb
              - app/demo.ipynb
              - main.ipynb
          - section: Inside the reader
            contents:
              - reading/formats.ipynb
              - reading/files.ipynb
              - reading/netcdf.ipynb
              - reading/rows.ipynb
              - reading/plain.ipynb
              - reading/tables.ipynb
              - reading/headers.ipynb
              - reading/ledger.ipynb
              - reading/across.ipynb
              - reading/calendar.ipynb
              - reading/candidates.ipynb
              - reading/cells.ipynb
              - reading/numbers.ipynb
              - reading/dates.ipynb
              - reading/julian.ipynb
          - section: The time axis
            contents:
              - core/time/index.ipynb
              - core/time/grids.ipynb
              - core/time/closures.ipynb
              - core/time/composites.ipynb
              - core/time/search.ipynb
              - core/time/stamps.ipynb
              - core/timeline.ipynb
              - core/time/uneven.ipynb
              - core/time/averaging.ipynb
          - section: Foundations
            contents:
              - core/inputs.ipynb
              - core/marks.ipynb
              - core/containers.ipynb
              - core/advice.ipynb
              - core/pairing.ipynb
              - core/frames.ipynb
              - core/collinearity.ipynb
              - core/regressors.ipynb
              - core/regression.ipynb
              - core/options.ipynb
              - core/warnings.ipynb
              - core/results.ipynb
              - core/regression_results.ipynb
              - core/forecast.ipynb
              - core/display.ipynb
              - core/latex.ipynb
              - core/batches.ipynb
              - core/checkpoint.ipynb
              - core/examples.ipynb
              - core/moved.ipynb
