"""What is true of each finding that the quick tier meets on Debian 12's drivers.

The patterns are model-labelled, from docs/findings.md.
"""

from fault_list import LOST_CLEAR, LOST_WRITES, NO_MODEL, Bug

LOST_LOAD_OP = f"{LOST_CLEAR}|load op does not clear"
WRONG_FACE = "faces use the (front|back) state"

FINDINGS = {
    "Polygons drawn as lines or points lose their facing":
        Bug("back faces use the front state", "polygons are drawn as lines"),
    "A scissor is half a pixel off when multisampling": Bug(NO_MODEL, "scissor.*samples"),
    "Early tests count discarded samples out": Bug(NO_MODEL, "early tests.*discards"),
    "A copy of one aspect overwrites the other": Bug("also writes the other", "one aspect|alone"),
    "An aspect that is not attached is tested and written": Bug("not attached", "not attached"),
    "A resolve goes to the first level and layer":
        Bug(f"resolve goes to|{LOST_WRITES}", "resolve.*(level|layer)"),
    "Indexed indirect draws ignore the offset of the index buffer":
        Bug(LOST_WRITES, "indexed and indirect"),
    "Clipped primitives reach only the first view": Bug(NO_MODEL, "multiview.*clipped"),
    "The sample mask is ignored with one sample": Bug("mask is ignored", "sample mask.*1 sample"),
    "Image clears and flipped blits obey a condition": Bug("has no effect", "condition"),
    "Framebuffer fetch reads 0 without a test": Bug("reads as 0", "framebuffer fetch"),
    "A resolve reaches only the first layer": Bug(NO_MODEL, "resolve.*(layered|multiview)"),
    "A transfer of depth obeys a condition": Bug(NO_MODEL, "condition"),
    "A geometry shader keeps the viewport count of the last":
        Bug(LOST_WRITES, "viewport is the second"),
    "Stencil export replaces the op": Bug(NO_MODEL, "exports"),
    "Samples outside the depth bounds run stencil ops": Bug("depth bounds", "depth bounds"),
    "A dynamic test enable loses the static stencil state":
        Bug(LOST_WRITES, "enabled dynamically"),
    "A resolve ignores the render area": Bug("resolve ignores the render", "resolve.*render area"),
    "Only the last subpass resolves depth and stencil": Bug("not resolved", "between subpasses"),
    "Clipped fragments run early tests": Bug(NO_MODEL, "clip distance"),
    "Points use the back state": Bug("front faces use the back state", "(are|as) points"),
    "Lines take the facing of the last triangle": Bug(WRONG_FACE, "(are|as) lines(?! or)"),
    "Forced early tests run late": Bug("early tests run late", "early tests"),
    "Helper invocations write to storage": Bug(NO_MODEL, "storage.*depth"),
    "Colour goes to the first layer beside hidden pixels": Bug(NO_MODEL, "layer.*depth"),
    "A masked clear writes 0": Bug("writes 0", "write mask"),
    "A scissored clear is lost when a pass resumes":
        Bug(LOST_CLEAR, "(?=.*(scissor|render area)).*(query|submitted|copy|upload)"),
    "A deferred clear falls under the wrong condition": Bug(LOST_CLEAR, "condition"),
    "An upload drops a clear that it does not cover": Bug(LOST_LOAD_OP, "upload follows a clear"),
    "A clear of one aspect widens an earlier clear of the other":
        Bug("ignores its rectangles", "scissor.*alone"),
    "A copy drops a clear that it does not overwrite": Bug(LOST_LOAD_OP, "copy follows a clear"),
    "Consecutive instanced draws are interleaved": Bug(NO_MODEL, "instances"),
    "Bundles do nothing": Bug(LOST_WRITES, "bundles"),
    "Clears ignore predication": Bug("clear ignores its condition", "condition"),
    "Shaders cannot reach any texture or buffer":
        Bug("reads as 0", "samples stencil|by sampling|storage"),
    "Triangles with adjacency are drawn as points": Bug(LOST_WRITES, "adjacent vertices"),
    "Views of one-dimensional textures ignore their level": Bug("level 0", "one-dimensional"),
    "There is no multisampling": Bug(NO_MODEL, "lacks.*4 samples"),
    "Depth and stencil are not planes": Bug(NO_MODEL, "lacks.*plane"),
    "There are no 8 samples": Bug(NO_MODEL, "lacks.*8 samples"),
}
