import numpy as np
import pytest
import torch

from hfscope.analysis.classifiers.classifier import classify
from hfscope.analysis.model_folder import find_model, load_model
from hfscope.domain.errors import ModelError
from hfscope.training import fitting
from hfscope.training.cache import cache_clips
from hfscope.training.cohorts.public import public_examples
from hfscope.training.evaluation.findings import hear
from hfscope.training.export import load_weights
from hfscope.training.loop import Schedule, fit
from hfscope.training.networks.catalogue import NETWORKS
from hfscope.training.networks.densehf import DenseHFNet

PLAN = fitting.Plan("densehf-net", Schedule(1), most_windows=99)


def parameters(name):
    return sum(p.numel() for p in NETWORKS[name].build().parameters())


@pytest.fixture(scope="module")
def clip(data, tmp_path_factory):
    examples = public_examples(data, ["cinc2016-a"])[:1]
    return cache_clips(examples, PLAN.frontend, tmp_path_factory.mktemp("cache"))[0]


def test_densehf_net_has_the_thesis_parameters():
    assert parameters("densehf-net") == load_model("densehf-net").card.parameters == 997_538


@pytest.mark.parametrize(("name", "mebibytes"), [("resnet-18", 42.61), ("mobilenet-v1", 12.24)])
def test_baselines_are_the_size_that_the_thesis_gives(name, mebibytes):
    assert parameters(name) * 4 / 2**20 == pytest.approx(mebibytes, abs=0.01)


def test_the_shipped_onnx_file_agrees_with_its_pytorch_weights(clip):
    network, images = DenseHFNet(), fitting.inputs_of((clip,), PLAN)
    load_weights(network, find_model("densehf-net"))
    with torch.no_grad():
        expected = network(torch.from_numpy(images)).numpy()
    np.testing.assert_allclose(load_model("densehf-net").run(images)[0], expected, atol=1e-4)


def test_training_and_the_bedside_give_the_network_the_same_windows(clip):
    model = load_model("densehf-net")
    slope, intercept = model.card.settings["calibration"]
    trained = slope * np.diff(model.run(fitting.inputs_of((clip,), PLAN))[0])[:, 0] + intercept
    _, (votes,) = classify(hear([clip.example]), "densehf-net")
    bedside = [vote.probability for vote in votes]
    np.testing.assert_allclose(1 / (1 + np.exp(-trained)), bedside, atol=0.003)


def test_pickled_weights_are_refused_unread(tmp_path):
    marker = tmp_path / "ran"

    class Trap:
        def __reduce__(self):
            return marker.touch, ()

    np.savez(tmp_path / "weights.npz", weight=np.array([Trap()], dtype=object))
    with pytest.raises(ModelError, match=r"weights\.npz"):
        load_weights(torch.nn.Linear(1, 1), tmp_path)
    assert not marker.exists()


@pytest.mark.parametrize("sgd", [False, True])
def test_a_stopped_run_resumes_to_the_weights_of_an_unbroken_one(tmp_path, monkeypatch, sgd):
    monkeypatch.setattr("hfscope.training.loop.CHECKPOINT_EVERY_S", -1)

    def train(checkpoint, stop_after=None):
        torch.manual_seed(0)
        network = torch.nn.Sequential(torch.nn.Dropout(), torch.nn.Linear(4, 1))
        drawn = []

        def draw(rng):
            if len(drawn) == stop_after:
                raise KeyboardInterrupt
            drawn.append(rng.standard_normal((8, 4), dtype=np.float32))
            return drawn[-1:]

        fit(
            network,
            draw,
            lambda n, x: (n(x) - 1).square().mean(),
            Schedule(20, sgd=sgd),
            checkpoint,
        )
        return network[1].weight.tolist(), len(drawn)

    with pytest.raises(KeyboardInterrupt):
        train(tmp_path / "checkpoint", stop_after=12)
    assert train(tmp_path / "checkpoint") == (train(None)[0], 8)
