"""The ``frequency`` tool."""

from dataclasses import asdict, dataclass, fields

import numpy as np

from ...catalog.overtopping import DISTRIBUTION
from ...hydrology.daily import DailySeries
from ...hydrology.distributions import DISTRIBUTIONS
from ...hydrology.frequency import FittedCurve, GoodnessOfFit, blom_exceedance
from ...io.export import write_csv, write_table
from ...io.series import Record
from ...messages import InputError, tr
from ...report.frequency import fits_block, maxima_block, probability_block, quantiles_block, shape_block
from ...report.page import Block, show
from ..inputs import FrequencyInputs
from ..reporting import write_report
from ..run import NumericResult, Run
from .steps import records


@dataclass(frozen=True)
class FrequencyResult(NumericResult):
    record_years: int
    years_left_out: tuple[int, ...]
    parameters: dict[str, float]  # as scipy.stats names them; of the natural logarithm for a log law
    return_periods_years: tuple[float, ...]
    quantiles: tuple[float, ...]
    standard_errors: tuple[float, ...]
    ks_p_value: float
    chi_square_p_value: float
    unit: str | None = None  # of the quantiles; none for winds whose file states none


def frequency(inputs: FrequencyInputs, run: Run) -> FrequencyResult:
    run.progress(0.05, tr("Reading the series"))
    record = records.load_record(inputs.series, inputs.variable, inputs.value_field, inputs, run)
    factor = records.flood_factor(inputs, run)
    if inputs.variable != "flow" and factor != 1:
        raise InputError("Drainage areas and the peak factor apply to flows. Leave them empty for winds.")
    sample = records.take_sample(record, factor, inputs, run)
    curve = records.fit_curve(sample, inputs.distribution, inputs, run)
    periods = np.unique(inputs.return_periods).astype(float)
    records.warn_of_reach(record.file, curve, periods[-1], run)
    quantiles, errors = curve.quantile(1 / periods), curve.standard_error(1 / periods)
    if quantiles[0] < 0:
        run.warn(
            "negative_quantiles",
            "The distribution gives negative values for short return periods; they have no meaning.",
        )
    write_table(
        run.folder / "quantiles.csv", {"return_period_years": periods, "value": quantiles, "standard_error": errors}
    )
    _write_maxima(sample, run)
    curves = _compare(sample, curve, inputs, run)

    name = tr(DISTRIBUTION.choices[inputs.distribution])
    years = sample.maxima.years[sample.used]
    facts = {
        tr("Series"): record.file.name,
        tr("Years of record"): f"{len(years)} ({years[0]}–{years[-1]})",
        tr("Distribution"): name,
        tr("Kolmogorov-Smirnov p-value"): show(curve.goodness.ks_p_value, ".3f"),
    }
    blocks = [
        probability_block(curves, name, periods[-1], _axis_label(record)),
        quantiles_block(periods, quantiles, errors),
        fits_block(curves, periods[-1]),
        *_shape(record, inputs, run),
        maxima_block(sample.maxima, sample.used),
    ]
    write_report(run, tr("Frequency analysis"), facts, blocks)
    return FrequencyResult(
        len(years),
        tuple(sample.maxima.years[~sample.used].tolist()),
        curve.parameters,
        tuple(periods.tolist()),
        tuple(quantiles.tolist()),
        tuple(errors.tolist()),
        curve.goodness.ks_p_value,
        curve.goodness.chi_square_p_value,
        record.unit or None,
    )


def _axis_label(record: Record) -> str:
    """Not the header's own unit, from which the values may have been converted."""
    if not record.unit:
        return record.header
    return f"{tr('Flow') if record.unit == 'm³/s' else tr('Wind')} ({record.unit})"


def _write_maxima(sample: records.Sample, run: Run) -> None:
    plotted = np.full(len(sample.used), np.nan)
    plotted[sample.used] = 1 / blom_exceedance(sample.values)
    columns = {
        "year": sample.maxima.years,
        "value": np.where(sample.used, sample.maxima.values, np.nan),
        "value_left_out": np.where(sample.used, np.nan, sample.maxima.values),
        "missing_days": sample.maxima.missing_days,
        "blom_period_years": plotted,
    }
    write_csv(run.folder / "annual_maxima.csv", columns)


def _compare(sample: records.Sample, chosen: FittedCurve, inputs: FrequencyInputs, run: Run) -> dict[str, FittedCurve]:
    """Fit and test every distribution that the record allows. The result's keys are their labels."""
    progress = run.stage(0.2, 0.8, tr("Testing the distributions"))
    curves = {}
    for index, (name, law) in enumerate(DISTRIBUTIONS.items()):
        progress(index / len(DISTRIBUTIONS))
        curve = chosen if name == inputs.distribution else FittedCurve(law, sample.values, inputs.seed)
        if cause := records.obstacle(sample, name, curve):
            run.assume("distribution_unfit", cause)
        else:
            curves[name] = curve
    tests = [asdict(curve.goodness) for curve in curves.values()]
    columns = {field.name: [test[field.name] for test in tests] for field in fields(GoodnessOfFit)}
    write_csv(run.folder / "fits.csv", {"distribution": curves, **columns})
    return {tr(DISTRIBUTION.choices[name]): curve for name, curve in curves.items()}


def _shape(record: Record, inputs: FrequencyInputs, run: Run) -> list[Block]:
    if inputs.variable != "flow" or not isinstance(record.data, DailySeries):
        return []
    shape = records.observed_shape(record.data, inputs, run)
    if shape is None:
        run.warn("no_flood_shape", records.too_few_floods(record.file))
        return []
    records.write_shape(records.median_hydrograph(shape), run)
    return [shape_block(shape)]
