"""From a user's series to a frequency curve and a flood shape, saying what was left out or is in doubt."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ....arrays import Array
from ....catalog.overtopping import DISTRIBUTION
from ....hydrology.daily import FEWEST_FLOODS, AnnualMaxima, DailySeries, FloodShape, annual_maxima, flood_shape
from ....hydrology.distributions import DISTRIBUTIONS
from ....hydrology.frequency import FittedCurve, FrequencyCurve, TabulatedCurve, area_factor
from ....hydrology.reservoir import Hydrograph
from ....io.export import write_csv
from ....io.series import Record, read_record
from ....messages import InputError, Phrase, phrase, tr
from ...inputs import FrequencyInputs, OvertoppingInputs
from ...run import Run

SIGNIFICANCE = 0.05
_FEWEST_YEARS, _SHORT_RECORD, _MOST_YEARS = 10, 30, 2000
_DAY = 86_400.0


@dataclass(frozen=True)
class Sample:
    """A record's years, and those of them that are fitted."""

    file: Path
    maxima: AnnualMaxima
    used: Array

    @property
    def values(self) -> Array:
        return self.maxima.values[self.used]


def load_record(
    source: Path | list[Path], variable: str, field: str | None, inputs: FrequencyInputs | OvertoppingInputs, run: Run
) -> Record:
    record = read_record(source, variable, field, inputs.year_start, inputs.date_order)
    run.sources.update(record.sources)
    run.assume(
        "series_column", "{file}: the values are those of '{column}'.", file=record.file.name, column=record.header
    )
    if variable == "flow" and isinstance(record.data, DailySeries) and inputs.peak_factor == 1:
        run.warn(
            "daily_flows",
            "Daily flows are lower than instantaneous peaks, most of all in small basins. See peak_factor.",
        )
    return record


def flood_factor(inputs: FrequencyInputs | OvertoppingInputs, run: Run) -> float:
    """From recorded flows to peaks at the dam."""
    if (inputs.gauge_area is None) != (inputs.dam_area is None):
        raise InputError("To transfer the floods to the dam, give both gauge_area and dam_area.")
    factor = inputs.peak_factor
    if inputs.gauge_area and inputs.dam_area:
        factor *= area_factor(inputs.gauge_area, inputs.dam_area, inputs.area_exponent)
        if not 0.5 <= inputs.dam_area / inputs.gauge_area <= 2:
            run.warn(
                "areas_differ", "One drainage area is more than twice the other, so the transfer of floods is rough."
            )
    if factor != 1:
        run.assume(
            "flow_factor",
            "Recorded flows are multiplied by {factor:.4g}: the peak factor times the ratio of drainage areas "
            "to the power {exponent:g}.",
            factor=factor,
            exponent=inputs.area_exponent,
        )
    return float(factor)


def take_sample(record: Record, factor: float, inputs: FrequencyInputs | OvertoppingInputs, run: Run) -> Sample:
    """The annual maxima times a factor, without the years that lack too much."""
    file, maxima = record.file.name, record.data
    if isinstance(maxima, TabulatedCurve):
        raise InputError("{file} holds quantiles. Give a series, with a column of years or dates.", file=file)
    if isinstance(maxima, DailySeries):
        maxima = annual_maxima(maxima, inputs.year_start)
        run.assume(
            "hydrological_year",
            "Hydrological years start in month {month} and are named by their start.",
            month=inputs.year_start,
        )
    maxima = replace(maxima, values=maxima.values * factor)
    used = ~np.isnan(maxima.values) & ~(maxima.missing_days > inputs.missing_days)
    if used.sum() < _FEWEST_YEARS:
        cause = tr(
            "{file}: the record is too short, with {count} usable years of {total}. Give at least {fewest}.",
            file=record.file,
            count=used.sum(),
            total=len(used),
            fewest=_FEWEST_YEARS,
        )
        raise InputError(cause)
    if used.sum() > _MOST_YEARS:
        raise InputError("{file} has more than {limit:,} years. Shorten it.", file=record.file, limit=_MOST_YEARS)
    # The maximum of an incomplete year is a lower bound, so dropping a record value would bias the fit downwards.
    record_years = ~used & (maxima.values > maxima.values[used].max())
    used = used | record_years
    sample = Sample(record.file, maxima, used)
    if not used.all():
        run.warn(
            "years_left_out",
            "{file}: incomplete years are left out: {years}.",
            file=file,
            years=_listed(maxima.years[~used]),
        )
    if record_years.any():
        run.warn(
            "record_year_kept",
            "{file}: these incomplete years are kept, because their maxima exceed those of all other years: {years}.",
            file=file,
            years=_listed(maxima.years[record_years]),
        )
    if (gaps := used & ~record_years & (maxima.missing_days > 0)).any():
        run.warn(
            "years_with_gaps",
            "{file}: years with a few missing days are kept: {years}.",
            file=file,
            years=_listed(maxima.years[gaps]),
        )
    if used.sum() < _SHORT_RECORD:
        run.warn(
            "short_record", "{file}: {count} years are a short record for rare events.", file=file, count=used.sum()
        )
    return sample


def obstacle(sample: Sample, distribution: str, curve: FittedCurve) -> Phrase | None:
    """Why a distribution cannot be fitted, if it cannot."""
    if len(np.unique(sample.values)) < 4:
        return phrase(
            "{file}: nearly all the maxima are equal, so no distribution fits. Check the column.", file=sample.file
        )
    if curve.law.logarithmic and not sample.values.all():
        return phrase(
            "{file}: the maximum is zero in {years}, and {law} takes logarithms. Leave the value blank if it is "
            "missing, or choose a distribution without logarithms, such as gev.",
            file=sample.file,
            years=_listed(sample.maxima.years[sample.used][sample.values == 0]),
            law=phrase(DISTRIBUTION.choices[distribution]),
        )
    if not curve.is_stable:
        return phrase(
            "{file}: the maxima, from {low:g} to {high:g}, are too skewed for {law}. Look for a mistyped value, or "
            "choose another distribution.",
            file=sample.file,
            low=sample.values.min(),
            high=sample.values.max(),
            law=phrase(DISTRIBUTION.choices[distribution]),
        )
    return None


def fit_curve(sample: Sample, distribution: str, inputs: FrequencyInputs | OvertoppingInputs, run: Run) -> FittedCurve:
    curve = FittedCurve(DISTRIBUTIONS[distribution], sample.values, inputs.seed)
    if cause := obstacle(sample, distribution, curve):
        raise InputError(cause)
    names = {"file": sample.file.name, "law": phrase(DISTRIBUTION.choices[distribution])}
    if curve.goodness.ks_p_value < SIGNIFICANCE or curve.goodness.chi_square_p_value < SIGNIFICANCE:
        run.warn(
            "fit_rejected",
            "{file}: a test of fit rejects {law} at the 5 % level. Compare other distributions.",
            **names,
        )
    with np.errstate(all="ignore"):
        ceiling = float(curve.quantile(np.zeros(1))[0])
    if ceiling < 3 * sample.values.max():
        run.warn(
            "distribution_bounded",
            "{file}: the fitted {law} allows nothing above {ceiling:.4g}, so rare events may be understated.",
            ceiling=ceiling,
            **names,
        )
    return curve


def frequency_curve(
    record: Record, factor: float, distribution: str, inputs: FrequencyInputs | OvertoppingInputs, run: Run
) -> FrequencyCurve:
    """The user's own quantiles, or a distribution fitted to the series."""
    table = record.data
    if not isinstance(table, TabulatedCurve):
        return fit_curve(take_sample(record, factor, inputs, run), distribution, inputs, run)
    run.assume(
        "quantiles_interpolated",
        "{file}: its quantiles are joined and prolonged on log-normal paper.",
        file=record.file.name,
    )
    if not table.errors.any():
        run.warn(
            "quantiles_exact",
            "{file} has no standard errors, so its quantiles are taken as exact.",
            file=record.file.name,
        )
    return TabulatedCurve(table.periods, table.values * factor, table.errors * factor)


def warn_of_reach(file: Path, curve: FrequencyCurve, period: float, run: Run) -> None:
    """Label the use of a curve at a return period far beyond its data."""
    reach = curve.periods[-1] if isinstance(curve, TabulatedCurve) else 2 * len(curve.maxima)
    if period > reach:
        run.warn(
            "return_period_extrapolated",
            "{file}: return periods over {reach:,.0f} years are an extrapolation, which depends on the "
            "distribution more than on the data.",
            file=file.name,
            reach=reach,
        )


def observed_shape(series: DailySeries, inputs: FrequencyInputs | OvertoppingInputs, run: Run) -> FloodShape | None:
    """Floods count from half the median annual maximum up."""
    threshold = np.nanmedian(annual_maxima(series, inputs.year_start).values) / 2
    shape = flood_shape(series.values, float(threshold))
    if shape:
        run.assume("flood_shape", "The flood shape is the median of {count} isolated floods.", count=len(shape.floods))
        if shape.median.argmax() < 2:
            run.warn(
                "floods_too_fast",
                "Floods rise within a day, too fast for daily flows to show their shape. Give a hydrograph.",
            )
    return shape


def too_few_floods(file: Path) -> Phrase:
    return phrase(
        "{file} has no daily flows with at least {count} isolated floods, so it gives no flood shape. "
        "The overtopping tool needs your own hydrograph.",
        file=file,
        count=FEWEST_FLOODS,
    )


def median_hydrograph(shape: FloodShape) -> Hydrograph:
    return Hydrograph(_DAY * np.arange(len(shape.median)), shape.median)


def write_shape(shape: Hydrograph, run: Run) -> None:
    write_csv(run.folder / "hydrograph.csv", {"time_h": shape.times / 3600, "flow": shape.flows})


def _listed(years: Iterable[int]) -> str:
    return ", ".join(map(str, years))
