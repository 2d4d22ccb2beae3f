// Instances of the companion specifications' types, from the official nodesets.
import type { AddressSpace, BaseNode, UAObjectType } from "node-opcua";
import type nodesets from "./nodesets.json";

export type Model = keyof typeof nodesets;

/** Follows browse names from the Objects folder, whatever their namespaces. */
export function nodeAt(space: AddressSpace, path: string): BaseNode {
  let node: BaseNode = space.rootFolder.objects;
  for (const name of path.split("/").slice(1)) {
    const child = node.findReferencesExAsObject("HierarchicalReferences").find((candidate) => candidate.browseName.name === name);
    if (!child) throw new Error(`${path} has no ${name}.`);
    node = child;
  }
  return node;
}

export function instantiate(space: AddressSpace, model: Model): void {
  const type = (uri: string, name: string): UAObjectType => {
    const found = space.findObjectType(name, space.getNamespaceIndex(uri));
    if (!found) throw new Error(`${uri} has no ${name}.`);
    return found;
  };
  if (model === "opc-cnc") {
    const cnc = (name: string) => type("http://opcfoundation.org/UA/CNC", name);
    cnc("CncInterfaceType").instantiate({ browseName: "Lathe", organizedBy: space.rootFolder.objects });
    cnc("CncSpindleType").instantiate({ browseName: "S1", componentOf: nodeAt(space, "/Lathe/CncSpindleList") });
    cnc("CncAxisType").instantiate({ browseName: "Z", componentOf: nodeAt(space, "/Lathe/CncAxisList") });
    cnc("CncChannelType").instantiate({ browseName: "Channel1", componentOf: nodeAt(space, "/Lathe/CncChannelList") });
  } else if (model === "umati") {
    const tool = (name: string) => type("http://opcfoundation.org/UA/MachineTool/", name);
    tool("MachineToolType").instantiate({
      browseName: "Lathe",
      organizedBy: nodeAt(space, "/Machines"),
      optionals: ["Production.Statistics", "Production.Statistics.PartsProducedInLifetime"],
    });
    const monitoring = nodeAt(space, "/Machines/Lathe/Monitoring");
    tool("ChannelMonitoringType").instantiate({ browseName: "Channel1", componentOf: monitoring });
    tool("SpindleMonitoringType").instantiate({ browseName: "Spindle1", componentOf: monitoring, optionals: ["Override"] });
  }
}
