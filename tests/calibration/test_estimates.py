import numpy as np
import pytest
from scipy.signal import lfilter
from trip_records import PLANT, record

import surgelang
from surgelang.model import Model
from surgelang.studies.calibration.record import read_record
from surgelang.studies.calibration.search import calibrate
from surgelang.studies.calibration.uncertainty import uncertainties

N, CD = "tunnel.friction.n", "port.Cd"
LEVEL = {"tank.level": 0.05}


def assert_near(fit, truth):
    for name, value in truth.items():
        assert abs(fit.parameters[name] - value) < 3.5 * fit.standard_errors[name] < 0.02 * value


def messages(fit):
    assert fit.status == "doubtful"
    return "\n".join(warning.message for warning in fit.warnings)


def test_a_clean_record_gives_the_true_values():
    fit = surgelang.fit(PLANT, record=record({"tank.level": 0}), estimate=[N, CD])
    assert fit.parameters == pytest.approx({N: 0.014, CD: 0.7}, rel=1e-5)
    assert (fit.status, fit.warnings) == ("fitted", [])


def test_the_two_solvers_give_the_same_estimates_from_a_precise_record():
    precise = record({"tank.level": 1e-4})
    idas, native = (surgelang.fit(PLANT, record=precise, estimate=[N, CD], solver=each) for each in ("idas", "native"))
    for name in (N, CD):
        assert abs(native.parameters[name] - idas.parameters[name]) < 0.3 * idas.standard_errors[name]


@pytest.mark.parametrize("solver", ["idas", "native"])
def test_a_noisy_record_gives_them_within_their_errors(solver):
    fit = surgelang.fit(PLANT, record=record(LEVEL, CdReverse=0.5), estimate=[N, CD, "port.CdReverse"], solver=solver)
    assert_near(fit, {N: 0.014, CD: 0.7, "port.CdReverse": 0.5})
    assert (fit.status, fit.rms) == ("fitted", pytest.approx(LEVEL, rel=0.1))


def test_the_standard_errors_are_those_of_scipys_slopes():
    def levels(**truth):
        return record({"tank.level": 0}, **truth)["tank.level"]

    slopes = np.column_stack([(levels(n=0.01401) - levels()) / 1e-5, (levels(Cd=0.7005) - levels()) / 5e-4])
    fit = surgelang.fit(PLANT, record=record(LEVEL), estimate=[N, CD])
    expected = fit.rms["tank.level"] * np.sqrt(np.diag(np.linalg.inv(slopes.T @ slopes)))
    assert list(fit.standard_errors.values()) == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("memory", [0, 0.8])
def test_two_standard_errors_cover_the_truth_in_nine_records_of_ten(memory):
    random, times = np.random.default_rng(0), np.linspace(0, 15, 300)
    slopes = np.column_stack([np.exp(-times / 5), np.sin(times)])
    scores = []
    for _ in range(150):
        noise = lfilter([1], [1, -memory], random.normal(size=400))[100:]
        errors = np.linalg.lstsq(slopes, noise)[0]
        residuals = slopes @ errors - noise
        found = uncertainties(slopes / residuals.std(), [residuals / residuals.std()])
        scores.append(errors / [each.error for each in found])
    assert 0.88 < np.mean(np.abs(scores) < 2) < 0.99


def test_a_noisy_gauge_does_not_spoil_a_good_one():
    readings = record({"tank.level": 0.02, "tunnel.Q": 3}, closing=12)
    fit = surgelang.fit(PLANT, record=readings, estimate=[N, CD, "turbine.times[1]"])
    assert_near(fit, {N: 0.014, CD: 0.7, "turbine.times[1]": 12})
    assert (fit.status, fit.rms) == ("fitted", pytest.approx({"tank.level": 0.02, "tunnel.Q": 3}, rel=0.1))


def test_a_first_guess_with_the_wrong_period_that_overtops_still_leads_there():
    fit = surgelang.fit(
        PLANT, record=record(LEVEL, area=60), estimate=[N, CD, "tank.area"], parameters={"tank.area": 5}
    )
    assert_near(fit, {N: 0.014, CD: 0.7, "tank.area": 60})


@pytest.mark.parametrize(("twin", "other", "sound"), [("port.area", CD, {N: 0.014}), ("tunnel.K", N, {CD: 0.7})])
def test_parameters_with_one_effect_are_named_and_the_rest_stand(twin, other, sound):
    fit = surgelang.fit(PLANT, record=record(LEVEL), estimate=[N, CD, twin])
    assert f"cannot tell {other} and {twin} apart" in messages(fit)
    assert fit.standard_errors[twin] is fit.standard_errors[other] is None
    assert_near(fit, sound)


def test_ctrl_c_gives_the_best_fit_so_far():
    model, seen = Model(PLANT, None, [], None), []

    def interrupt(progress):
        seen.extend(rms for _, rms in progress.rms)
        if progress.runs == 15:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        calibrate(model, read_record(model.configure().compiled, record(LEVEL), {}, ""), [N, CD], "idas", interrupt)
    fit = caught.value.fit
    assert fit.status == "unfinished" and "UNFINISHED" in str(fit)
    assert fit.rms["tank.level"] == pytest.approx(min(seen), rel=1e-3) and min(seen) < seen[0] / 2


def test_a_parameter_without_effect_keeps_its_value():
    before_backflow = {name: values[:40] for name, values in record(LEVEL).items()}
    fit = surgelang.fit(PLANT, record=before_backflow, estimate=[N, CD, "port.CdReverse"])
    assert "insensitive to port.CdReverse" in messages(fit)
    assert (fit.parameters["port.CdReverse"], fit.standard_errors["port.CdReverse"]) == (pytest.approx(0.9), None)


@pytest.mark.parametrize(
    ("estimate", "truth", "name", "bound"),
    [({N: (0.01, 0.0138), CD: None}, 0.014, N, 0.0138), (["tunnel.K", CD], 0.0118, "tunnel.K", 0)],
)
def test_an_estimate_on_a_bound_is_named(estimate, truth, name, bound):
    fit = surgelang.fit(PLANT, record=record(LEVEL, n=truth), estimate=estimate)
    assert f"{name} rests on its" in messages(fit)
    assert fit.parameters[name] == pytest.approx(bound, abs=1e-6)


def test_a_record_of_another_plant_is_a_poor_fit():
    assert "the fit is poor" in messages(surgelang.fit(PLANT, record=record(LEVEL, area=45), estimate=N))


def test_a_best_fit_that_overtops_is_refused():
    with pytest.raises(surgelang.SurgeError, match="fails at the best fit.*over the rim"):
        surgelang.fit(PLANT, record=record(LEVEL), estimate=[N, CD], parameters={"tank.rim": 110})
