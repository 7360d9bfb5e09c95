# The title and the page order of the site, for both of its builders. Paths are counted from nbs/.
# Build it with `nbdev_docs` or `make docs`: Quarto alone cannot read nbdev's directives.
# A notebook that is not listed is plumbing: it is built, but the search leaves it out.
website:
  title: lmfdb
  sidebar:
    contents:
      - section: Start here
        contents:
          - index.ipynb
          - guide/tutorial.ipynb
          - guide/which_method.ipynb
          - fitting/fit.ipynb
          - reading/series.ipynb
          - app/cli.ipynb
          - app/upload.ipynb
          - widgets.ipynb
      - section: The five papers
        contents:
          - papers/arteche.ipynb
          - papers/hidalgo_bootstrap.ipynb
          - papers/hidalgo_weak_dependence.ipynb
          - papers/hidalgo_causality.ipynb
          - papers/kreiss_paparoditis.ipynb
          - published.ipynb
          - guide/departures.ipynb
      - section: Guides by task
        contents:
          - section: Worked cases
            contents:
              - guide/warming.ipynb
              - guide/offsets.ipynb
              - guide/river.ipynb
              - guide/inflation.ipynb
              - guide/volatility.ipynb
              - guide/map.ipynb
              - guide/backtest.ipynb
              - guide/differencing.ipynb
          - section: Estimate the memory
            contents:
              - methods/memory_bootstrap.ipynb
              - methods/memory_table.ipynb
              - fitting/hurst.ipynb
              - fitting/results/time_scales.ipynb
              - estimators/local_whittle.ipynb
              - estimators/exact_local_whittle.ipynb
              - estimators/log_periodogram.ipynb
              - estimators/averaged_periodogram.ipynb
              - estimators/bandwidth.ipynb
              - estimators/bandwidth_choice.ipynb
              - estimators/scaling.ipynb
              - estimators/cycle_memory.ipynb
              - estimators/level_shifts.ipynb
          - section: Test for long memory
            contents:
              - methods/weak_dependence.ipynb
              - methods/outside_band.ipynb
              - rivals/spurious_memory.ipynb
              - fitting/results/explanations.ipynb
              - relations/rolling.ipynb
              - relations/compare.ipynb
          - section: Means, trends and regressions
            contents:
              - methods/mean.ipynb
              - fitting/results/trends.ipynb
              - fitting/regression.ipynb
              - methods/regression.ipynb
              - methods/specification.ipynb
              - methods/resampling.ipynb
          - section: Cycles and spectra
            contents:
              - methods/spectral_density.ipynb
              - spectral/periodogram.ipynb
          - section: Correlation, causality and cointegration
            contents:
              - relations/correlation.ipynb
              - methods/causality.ipynb
              - methods/conditioning.ipynb
              - methods/lag_regression.ipynb
              - relations/cointegration.ipynb
              - relations/rank.ipynb
          - section: ARFIMA models
            contents:
              - estimators/maximum_likelihood.ipynb
              - estimators/parameter_tests.ipynb
              - estimators/held_parameters.ipynb
              - estimators/diagnostics.ipynb
              - estimators/impulse_response.ipynb
              - estimators/whittle.ipynb
              - methods/whittle_bootstrap.ipynb
              - models.ipynb
          - section: Forecasts
            contents:
              - fitting/results/forecast.ipynb
              - fitting/forecasts.ipynb
              - adapters/sktime.ipynb
          - section: Gaps, seasons, grids and reports
            contents:
              - app/analyze.ipynb
              - fitting/preparation/gaps.ipynb
              - fitting/preparation/seasons.ipynb
              - fitting/preparation/outliers.ipynb
              - fitting/many.ipynb
              - fitting/gridded.ipynb
              - fitting/discoveries.ipynb
          - section: Simulate and transform
            contents:
              - simulate.ipynb
              - spectral/fractional.ipynb
              - spectral/differencing.ipynb
              - core/monte_carlo.ipynb
              - datasets.ipynb
          - section: Derivations
            contents:
              - section: Our bootstraps
                contents:
                  - methods/local_bootstrap.ipynb
                  - methods/transfer.ipynb
                  - methods/prewhitening.ipynb
                  - methods/delays.ipynb
                  - methods/score_variance.ipynb
                  - methods/ridges.ipynb
                  - rivals/fitted.ipynb
                  - rivals/sieve.ipynb
                  - relations/band.ipynb
                  - relations/combinations.ipynb
              - section: The estimators
                contents:
                  - estimators/local_objective.ipynb
                  - estimators/exponential.ipynb
                  - estimators/whittle_variants.ipynb
                  - estimators/exact_likelihood.ipynb
                  - estimators/predictor.ipynb
                  - estimators/likelihood_search.ipynb
                  - estimators/restricted_likelihood.ipynb
                  - estimators/whittle_posterior.ipynb
              - section: The model of fit
                contents:
                  - guide/model.ipynb
                  - fitting/model/spectra.ipynb
                  - fitting/model/levels.ipynb
                  - fitting/model/priors.ipynb
                  - fitting/inference/likelihood.ipynb
                  - fitting/inference/sampler.ipynb
                  - fitting/inference/line.ipynb
                  - fitting/second_opinion.ipynb
              - section: Spectral tools
                contents:
                  - spectral/smoothing.ipynb
                  - spectral/autocovariance.ipynb
                  - spectral/autoregression.ipynb
                  - spectral/cepstrum.ipynb
                  - spectral/gegenbauer.ipynb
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
      - section: Reference
        contents:
          - reference/index.md
          - section: What do the five papers do, as published?
            contents:
              - reference/published.md
          - section: What is going on in my series?
            contents:
              - reference/analyze.md
              - reference/fit.md
              - reference/read_series.md
              - reference/fill_gaps.md
          - section: How persistent is it?
            contents:
              - reference/memory_bootstrap.md
              - reference/hurst.md
              - reference/local_whittle.md
              - reference/exact_local_whittle.md
              - reference/two_step_local_whittle.md
              - reference/log_periodogram.md
              - reference/averaged_periodogram.md
              - reference/plot_bandwidths.md
              - reference/memory_table.md
          - section: Is the memory real, and is it constant?
            contents:
              - reference/weak_dependence_test.md
              - reference/spurious_memory_test.md
              - reference/hou_perron.md
              - reference/rolling_memory.md
          - section: Is there a cycle?
            contents:
              - reference/spectral_density.md
          - section: How uncertain is a mean, or another statistic?
            contents:
              - reference/mean_bootstrap.md
              - reference/bootstrap.md
              - reference/resample.md
          - section: How are two series related?
            contents:
              - reference/regression_bootstrap.md
              - reference/specification_test.md
              - reference/causality_test.md
              - reference/lag_regression.md
              - reference/correlation_test.md
              - reference/compare_memory.md
              - reference/cointegration_test.md
              - reference/cointegration_rank.md
          - section: Which model fits, and what does it forecast?
            contents:
              - reference/forecast.md
              - reference/LongMemoryForecaster.md
              - reference/maximum_likelihood.md
              - reference/ChiSquareTest.md
              - reference/whittle.md
              - reference/ImpulseResponse.md
              - reference/whittle_bootstrap.md
              - reference/models.md
          - section: How do I transform a series?
            contents:
              - reference/periodogram.md
              - reference/fractional_difference.md
              - reference/fractional_integrate.md
          - section: How do I try a method out?
            contents:
              - reference/monte_carlo.md
              - reference/simulate.md
              - reference/datasets.md
              - reference/widgets.md
          - section: What does a result hold?
            contents:
              - reference/BootstrapResult.md
              - reference/TestResult.md
              - reference/LmfdbWarning.md
          - section: What can I build on?
            contents:
              - reference/resample_periodogram.md
              - reference/weighted_average_bootstrap.md
              - reference/fit_transfer.md
              - reference/bootstrap_bandwidth.md
      - section: Evidence
        contents:
          - studies/papers.ipynb
          - studies/calibration.ipynb
          - studies/power.ipynb
          - studies/defaults.ipynb
          - studies/fit.ipynb
          - studies/hurst.ipynb
          - studies/spectrum.ipynb
          - studies/correlation.ipynb
          - studies/causality.ipynb
          - studies/relations.ipynb
          - studies/cointegration.ipynb
          - studies/impulse.ipynb
          - studies/contests.ipynb
          - studies/forecasting.ipynb
          - studies/arteche.ipynb
          - studies/hidalgo.ipynb
          - studies/kreiss_paparoditis.ipynb
          - studies/benchmarks.ipynb
