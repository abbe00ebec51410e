import json
import os
import shutil
import subprocess
import sys
import zipfile

from support import ROOT


def build_wheel(folder, *left_out):
    ignore = shutil.ignore_patterns("build", "*.egg-info", ".*", *left_out)
    source = shutil.copytree(ROOT / "python", folder / "python", ignore=ignore)
    command = [sys.executable, "-m", "pip", "wheel", "--no-build-isolation", "--no-index", "--no-deps", source]
    return subprocess.run(command, cwd=folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def test_a_wheel_is_built_offline_and_needs_only_numpy(tmp_path):
    assert build_wheel(tmp_path).returncode == 0
    version = json.loads((ROOT / "package.json").read_text())["version"]
    [wheel] = tmp_path.glob("edgel-*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    [metadata] = tmp_path.glob("site/*.dist-info/METADATA")
    needs = [line for line in metadata.read_text().splitlines() if line.startswith("Requires-Dist")]
    assert len([line for line in needs if "extra" not in line]) == 1 and "numpy" in needs[0]
    assert (tmp_path / "site/edgel/py.typed").exists() and list(metadata.parent.rglob("LICENSE"))

    code = """import sys, edgel
print(edgel.__file__, edgel.__version__, edgel.decode(edgel.encode([[1.5]])), {'zarr', 'numcodecs'} & {*sys.modules})"""
    env = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=env, text=True)
    assert output == f"{tmp_path}/site/edgel/__init__.py {version} [[1.5]] set()\n"


def test_a_package_is_not_made_before_the_javascript(tmp_path):
    result = build_wheel(tmp_path, "bridge.cjs", "_version.py")
    assert result.returncode != 0 and "npm run build" in result.stdout
