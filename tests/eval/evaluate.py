"""`make eval`: runs each evaluation whose name holds the word given, or all of them."""
import importlib
import sys
import warnings
from pathlib import Path

warnings.simplefilter("ignore")
sys.dont_write_bytecode = True
wanted = sys.argv[1] if len(sys.argv) > 1 else ""
for path in sorted(path for path in Path(__file__).parent.glob("of_*.py") if wanted in path.stem):
    print(path.stem.removeprefix("of_"), flush=True)
    try:
        importlib.import_module(path.stem).evaluate()
    except FileNotFoundError as missing:
        print(f"  left out: there is no {missing.filename or missing}")
