"""The murmur detector: an ensemble of PhaseBeatNets, each of which misses one of folds 1-4.

Every source teaches the cardiac phases and "abnormal"; CirCor alone teaches murmurs. Each member's
answers on the fold that it missed set the calibration and the thresholds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from hfscope.analysis.classifiers import murmur
from hfscope.analysis.classifiers.votes import fuse_sites
from hfscope.domain.signal import Samples
from hfscope.training import fitting
from hfscope.training.augment import Augment
from hfscope.training.cohorts import public
from hfscope.training.examples import Cohort, Example
from hfscope.training.export import export
from hfscope.training.loop import Batch, Schedule, fit
from hfscope.training.murmur_labels import VISIT_WEIGHTS, is_loud, timing_of
from hfscope.training.networks.phase import Ensemble
from hfscope.training.sampling import UNMARKED, Group, Sampler, balance
from hfscope.training.scoring import calibrate
from hfscope.training.splits import TRAINING_FOLDS

STEPS = 1500  # longer, and a member does worse on people it has not heard
LIMITS = (
    "CirCor has almost no newborns (8 of the 2,490 recordings used): it is unproven in them.",
    "It was taught systolic murmurs, heard on one model of stethoscope.",
    "A murmur may be innocent, and serious heart disease may have none.",
)
Answers = list[tuple[Example, murmur.SiteAnswer]]


def make_plan(steps: int, seed: int) -> fitting.Plan:
    schedule = Schedule(steps, 4e-3, 0.1, seed)
    return fitting.Plan(
        "phase-beat-net", schedule, 48, Augment(noisy=0.15), public.SHARES, most_windows=8
    )


def train(data: Path, out: Path, *, steps: int | None = None, seed: int = 0) -> None:
    plan, work = make_plan(steps or STEPS, seed), fitting.work_folder(out)
    cohort = Cohort(public.public_examples(data), "murmur", "published", public.CREDITS)
    groups = [
        g for g in fitting.read_groups(cohort, plan, work) if g[0].example.fold in TRAINING_FOLDS
    ]
    ensemble = Ensemble(())
    unheard: Answers = []
    for fold in TRAINING_FOLDS:
        taught = [group for group in groups if group[0].example.fold != fold]
        own_plan = make_plan(plan.schedule.steps, seed * len(TRAINING_FOLDS) + fold)
        ensemble.members.append(member := fit_member(data, taught, own_plan, work))
        missed = [
            g for g in groups if g[0].example.fold == fold and g[0].example.source == "circor"
        ]
        unheard += [(group[0].example, answer(Ensemble([member]), group, plan)) for group in missed]
    command = fitting.recipe_command("murmur-net", plan.schedule)
    card = fitting.draft_card("murmur-net", cohort, plan, command, LIMITS)
    settings = {"members": len(ensemble.members), **_settings(unheard)}
    card = replace(card, network="phase-beat-net-ensemble", settings=settings)
    export(ensemble, [fitting.inputs_of(groups[0], plan)], work / "model", card)
    fitting.deliver(work, out)


def fit_member(data: Path, groups: Sequence[Group], plan: fitting.Plan, work: Path) -> nn.Module:
    network = fitting.build(plan)
    noises = public.noise_frames(data, work)
    sampler = Sampler(groups, plan.frontend, plan.augment, plan.shares, noises)
    phases = public.marked_phases(data, [group[0] for group in groups])
    targets = np.array([_targets(group[0].example) for group in groups], dtype=np.float32)

    def draw(rng: np.random.Generator) -> Batch:
        drawn = sampler.draw(plan.batch, rng)
        marked = [
            phases[i][at[::2]] for i, at in zip(drawn.chosen, drawn.frame_numbers, strict=True)
        ]
        return plan.frontend.view(drawn.windows), targets[drawn.chosen], np.array(marked, np.int64)

    fit(network, draw, _loss, plan.schedule, fitting.checkpoint_path(groups, plan, work))
    return network


def answer(ensemble: Ensemble, group: Group, plan: fitting.Plan) -> murmur.SiteAnswer:
    with torch.no_grad():
        logits, traits = ensemble(torch.from_numpy(fitting.inputs_of(group, plan)))
    return murmur.SiteAnswer(
        group[0].example.site, float(logits.diff().mean()), traits.mean(0).numpy()
    )


def _targets(example: Example) -> tuple[float, ...]:
    """Murmur, abnormal, unjudged, loud and timing; -1 where the labels do not say."""
    visit = example.columns["murmur"]
    certain, heard = public.is_certain(example), bool(visit) and example.positive
    loud, timing = is_loud(example), timing_of(example)
    return (
        example.positive if visit and certain else -1,
        example.positive if certain else -1,
        visit == "unknown" if visit else -1,
        loud if heard and loud is not None else -1,
        murmur.TIMINGS.index(timing) if heard and timing in murmur.TIMINGS else -1,
    )


def _loss(network: nn.Module, bands: Tensor, targets: Tensor, marked: Tensor) -> Tensor:
    """Each branch learns by itself, so that their errors differ and cancel."""
    said, phases = network.branches(bands)
    logits, traits = said.flatten(0, 1).split((2, murmur.TRAITS), 1)
    targets = targets.repeat(len(said), 1)
    known, wanted = targets >= 0, targets.clamp(min=0)

    def binary(column: int, trait: int) -> Tensor:
        pair = functional.pad(traits[:, trait, None], (1, 0))
        return fitting.label_loss(pair, wanted[:, column]) * known[:, column]

    timing = functional.cross_entropy(
        traits[:, murmur.TIMING], wanted[:, 4].long(), reduction="none"
    )
    per_window = (
        fitting.label_loss(logits, wanted[:, 0]) * known[:, 0]
        + binary(1, murmur.ABNORMAL)
        + binary(2, murmur.UNJUDGED)
        + 0.5 * (binary(3, murmur.LOUD) + timing * known[:, 4])
    )
    phase = functional.cross_entropy(phases, marked, ignore_index=UNMARKED, reduction="sum")
    return per_window.sum() / len(bands) + phase / (marked != UNMARKED).sum().clamp(min=1)


def _settings(unheard: Answers) -> dict[str, Any]:
    visits = defaultdict(list)
    for example, site in unheard:
        visits[example.sitting].append((example, site))
    examples = [visit[0][0] for visit in visits.values()]
    sites = [[site for _, site in visit] for visit in visits.values()]
    truth = np.array([example.columns["murmur"] for example in examples])
    judged, present = truth != "unknown", truth == "present"
    weights = balance(
        [e for e, j in zip(examples, judged, strict=True) if j], present[judged].tolist(), {}
    )

    slope, intercept = 1.0, 0.0
    for _ in range(3):  # fusion is not linear in the slope, so settle on it in rounds
        fused = np.array([fuse_sites([slope * s.log_odds + intercept for s in v]) for v in sites])
        scale, shift = calibrate(fused[judged], present[judged], weights)
        slope, intercept = slope * scale, intercept * scale + shift
    negative = scale * fused + shift < 0

    unjudged = np.array([murmur.unjudged_score(visit) for visit in sites])
    gains = VISIT_WEIGHTS["unknown"] * ~judged - VISIT_WEIGHTS["absent"] * (truth == "absent")
    loudness = np.array([murmur.loudest(visit).traits[murmur.LOUD] for visit in sites])
    loud = np.array([bool(is_loud(example)) for example in examples])
    rise, offset = calibrate(loudness[present], loud[present], np.ones(present.sum()))
    return {
        "calibration": [round(slope, 4), round(intercept, 4)],
        murmur.UNJUDGED_ABOVE: _best_cut(unjudged[negative], gains[negative]),
        murmur.LOUD_ABOVE: round(-offset / rise, 4),
    }


def _best_cut(scores: Samples, gains: NDArray[Any]) -> float:
    """The score above which the gains add up to the most."""
    order = np.argsort(-scores)
    taken = int(np.argmax(np.cumsum(np.append(0, gains[order]))))
    return round(float(np.append(scores[order], scores.min() - 1)[taken]), 4)
