"""Runs a script as one rank, with Belay's modules in place of the vendor's: belay_rank.py SCRIPT [ARGUMENT...]"""
import os
import runpy
import sys
import traceback
import types

import belay_channel


def publish(name, source=None, **names):
    """Makes a module importable under the vendor's name."""
    module = sys.modules.setdefault(name, types.ModuleType(name))
    module.__path__ = []
    vars(module).update({key: getattr(source, key) for key in source.__all__} if source else {}, **names)
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(publish(parent), child, module)
    return module


def publish_vendor_modules():
    import belay_hccl_ops
    import belay_manage

    hccl_ops = publish("npu_bridge.hccl.hccl_ops", belay_hccl_ops)
    # Belay has started the ranks, so there is nothing left to initialise.
    npu_ops = publish("npu_bridge.estimator.npu_ops", initialize_system=lambda: None, shutdown_system=lambda: None)
    publish("hccl.manage.api", belay_manage)
    publish("npu_bridge.npu_init", belay_manage, hccl_ops=hccl_ops, npu_ops=npu_ops)


def main():
    belay_channel.take_standard_streams()
    del sys.argv[0]
    publish_vendor_modules()
    sys.path[0] = os.path.dirname(os.path.abspath(sys.argv[0]))
    try:
        runpy.run_path(sys.argv[0], run_name="__main__")
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        name = getattr(error, "name", None) or ""
        if isinstance(error, ImportError) and name.split(".")[0] in ("tensorflow", "npu_bridge", "npu_device", "hccl"):
            belay_channel.ask("missing", place=belay_channel.place_of(frames), name=name)
        shown = [frame for frame in frames if not belay_channel.is_own(frame.filename) and frame.filename != runpy.__file__]
        lines = traceback.format_list(shown) + traceback.format_exception_only(type(error), error)
        sys.stderr.write("Traceback on rank %s (most recent call last):\n%s" % (os.environ["RANK_ID"], "".join(lines)))
        sys.exit(1)


main()
