import re

import pytest
import torch
from support import ROOT, assert_same, fails
from torch.utils.data import DataLoader

import edgel

pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_loaders_workers_read_the_manuals_data_set(recording, frames, tmp_path, monkeypatch, method):
    [code] = re.findall(r"```python\n(import torch.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    (tmp_path / "depths.py").write_text("import edgel\n" + code)
    monkeypatch.syspath_prepend(tmp_path)
    from depths import Depths

    data = Depths(recording.path)
    order = [7, 2, 9, 0, 4, 4, 1, 8]
    loader = DataLoader(data, batch_size=2, sampler=order, num_workers=2, multiprocessing_context=method)
    assert_same(data[3].numpy(), frames[3].astype("float32"))
    assert_same(torch.cat(list(loader)).numpy(), frames[order].astype("float32"))


def test_a_workers_error_keeps_its_code():
    loader = DataLoader([b"a PNG"], None, num_workers=1, collate_fn=edgel.decode, multiprocessing_context="fork")
    with fails("not-edgel"):
        list(loader)


def test_a_tensor_is_taken_as_an_array():
    tensor = torch.rand(6, 9).T
    assert_same(edgel.decode(edgel.encode(tensor, max_error=torch.tensor(0))), tensor.numpy())
    with fails("invalid-argument", "detach"):
        edgel.encode(tensor.requires_grad_())
