"""Writes the tables with which vk_recorder.cpp spells the backend's calls.

Usage: describe_calls.py vk.xml OUTPUT SOURCE...
It takes the commands and chained structures that the sources name, and all types that those reach.
"""

import re
import sys
from pathlib import Path
from typing import Iterator
from xml.etree.ElementTree import Element, parse

# The sources make these calls through constructors and under other names.
UNNAMED_COMMANDS = """
    AllocateCommandBuffers AllocateDescriptorSets AllocateMemory BeginCommandBuffer BindBufferMemory
    BindImageMemory CreateBuffer CreateCommandPool CreateDescriptorPool CreateDescriptorSetLayout
    CreateEvent CreateFence CreateFramebuffer CreateGraphicsPipelines CreateImage CreateImageView
    CreatePipelineCache CreatePipelineLayout CreateQueryPool CreateRenderPass CreateRenderPass2
    CreateSampler CreateShaderModule EndCommandBuffer FlushMappedMemoryRanges
    GetBufferMemoryRequirements GetImageMemoryRequirements GetQueryPoolResults
    InvalidateMappedMemoryRanges MapMemory QueueSubmit QueueSubmit2KHR UpdateDescriptorSets
    WaitForFences""".split()
# By the name of a member or a parameter. vk_recorder.cpp has the spellings.
HINTS = {
    "pNext": "next", "pCode": "code", "codeSize": "codeSize", "pValues": "constants",
    "queueFamilyIndex": "family", "srcQueueFamilyIndex": "family", "dstQueueFamilyIndex": "family",
    "compareMask": "hex", "writeMask": "hex", "reference": "hex", "stencil": "hex",
    "viewMask": "hex", "pSampleMask": "hex", "srcSubpass": "subpass", "dstSubpass": "subpass",
    "attachment": "attachment", "levelCount": "levels", "layerCount": "layers", "size": "size",
    "range": "size", "timeout": "timeout",
}
# A reader wants to see these even where they are 0.
CHOICES = {"VkStencilOp", "VkCompareOp", "VkAttachmentLoadOp", "VkAttachmentStoreOp"}
# No recorded call takes these, or the structures that extend only them.
BEFORE_THE_DEVICE = re.compile("VkPhysicalDevice|VkInstance|VkDeviceCreate|VkFormatProp")


def is_for_vulkan(element: Element) -> bool:
    return "vulkan" in element.get("api", element.get("supported", "vulkan")).split(",")


def children(element: Element, path: str) -> Iterator[Element]:
    return filter(is_for_vulkan, element.iterfind(path))


def name_of(element: Element) -> str:
    return element.get("name") or element.findtext("name") or element.findtext("proto/name") or ""


def number_of(value: Element, extension: str) -> int:
    if "bitpos" in value.attrib:
        return 1 << int(value.attrib["bitpos"])
    if "offset" in value.attrib:
        block = int(value.get("extnumber", extension)) - 1
        return 1000000000 + 1000 * block + int(value.attrib["offset"])
    return int(value.attrib["value"], 0)


class Tables:
    def __init__(self, registry: Element) -> None:
        self.types = {name_of(each): each for each in children(registry, "types/type")}
        self.commands = {name_of(each): each for each in children(registry, "commands/command")}
        self.values: dict[str, dict[str, int]] = {}
        for group in children(registry, "enums[@type]"):
            for value in children(group, "enum"):
                self.add_value(name_of(group), value, "")
        for part in [*children(registry, "feature"), *children(registry, "extensions/extension")]:
            for value in children(part, "require/enum[@extends]"):
                self.add_value(value.attrib["extends"], value, part.get("number", ""))
        self.described: dict[str, str] = {}
        self.chained: list[str] = []
        self.hooks: list[str] = []

    def add_value(self, group: str, value: Element, extension: str) -> None:
        if "alias" not in value.attrib and group.startswith("Vk"):
            self.values.setdefault(group, {})[name_of(value)] = number_of(value, extension)

    def resolved(self, name: str) -> str:
        return self.types[name].get("alias", name)

    def describe(self, name: str) -> str:
        """Returns the name of the enumeration that a number of that type takes its names from."""
        name = self.resolved(name)
        element = self.types[name]
        category = element.get("category")
        if category == "bitmask":
            bits = element.get("requires", element.get("bitvalues", ""))
            return bits and self.describe_enumeration(bits, is_type=False)
        if category == "enum":
            self.describe_enumeration(name, is_type=True)
        elif category in ("handle", "union"):
            self.described[name] = f'types.addName<{name}>("{name}");'
        elif category == "struct" and name not in self.described:
            self.described[name] = ""
            members = [f'HINTED({name_of(member)}, "{self.hint_of(member, {})}")'
                       for member in children(element, "member")]
            self.described[name] = f"STRUCTURE({name}, {', '.join(members)});"
        return name if name == "VkBool32" else ""

    def describe_enumeration(self, name: str, is_type: bool) -> str:
        kind = "Flags" if "FlagBits" in name else "Choice" if name in CHOICES else "Plain"
        values = [f'{{{number}ULL, "{value}"}}'
                  for value, number in self.values.get(name, {}).items() if number >= 0]
        self.described[name] = f'NUMBERS("{name}", {kind}, {", ".join(values)});'
        if is_type:
            self.described[f"name of {name}"] = f'types.addName<{name}>("{name}");'
        return name

    def hint_of(self, field: Element, indices: dict[str, str]) -> str:
        name, kind = name_of(field), field.findtext("type") or ""
        if name == "pAllocator":
            return ""
        enumeration = self.describe(kind)
        text = "".join(field.itertext())
        is_handle = self.types[kind].get("category") == "handle"
        if indices and is_handle and "*" in text and "const" not in text:
            return f">{kind}"
        count = field.get("len", "")
        is_count = re.fullmatch(r"\w+", count) and kind != "void"
        length = f"*{indices.get(count, count)}" if is_count else ""
        return (enumeration or HINTS.get(name, "")) + length

    def add_command(self, name: str) -> None:
        command = self.commands[self.commands[name].get("alias", name)]
        parameters = list(children(command, "param"))
        indices = {name_of(each): str(index) for index, each in enumerate(parameters)}
        hints = " ".join(self.hint_of(each, indices) or "-" for each in parameters)
        self.hooks.append(f'hook<{len(self.hooks)}>(functions.{name}, "{name}", "{hints}");')

    def add_chained(self, name: str) -> None:
        self.describe(name)
        kind = next(children(self.types[name], "member")).attrib["values"]
        self.chained.append(f"{{{kind}, transcript::shapeOf<{name}>()}},")

    def text(self) -> str:
        lines = [
            "void describeTypes(transcript::ApiTypes& types) {", *self.described.values(), "}",
            "std::map<std::uint32_t, const transcript::Shape*> chainedShapes() {", "return {",
            *self.chained, "};", "}",
            "template <class Functions> void hookAll(Functions& functions) {", *self.hooks, "}",
        ]
        return "\n".join(lines) + "\n"


def main(registry: str, output: str, *sources: str) -> None:
    words = set(re.findall(r"\w+", "".join(Path(each).read_text("utf-8") for each in sources)))
    tables = Tables(parse(registry).getroot())
    for name in tables.commands:
        method = name.removeprefix("vkCmd")
        is_named = method != name and not words.isdisjoint({name, method[0].lower() + method[1:]})
        if is_named or name[2:] in UNNAMED_COMMANDS:
            tables.add_command(name)
    for name in tables.types:
        extended = tables.types[tables.resolved(name)].get("structextends", "VkPhysicalDevice")
        if name[2:] in words and not all(map(BEFORE_THE_DEVICE.match, extended.split(","))):
            tables.add_chained(tables.resolved(name))
    Path(output).write_text(tables.text(), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
