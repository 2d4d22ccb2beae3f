import {
  AttributeIds,
  BrowseDirection,
  browseAll,
  ClientMonitoredItemGroup,
  type ClientSession,
  DataType,
  NodeClass,
  TimestampsToReturn,
} from "node-opcua-client";
import { goodValue, type Plain, variantOf } from "./values.ts";

export interface Write {
  nodeId: string;
  type: string;
  value: Plain;
}

/** For each changed value in turn: the item's index, the value (null if its quality is bad), and its source time in Unix milliseconds. */
export type Changes = Plain[];

export async function browse(session: ClientSession, nodeId: string) {
  const result = await browseAll(session, {
    nodeId,
    browseDirection: BrowseDirection.Forward,
    referenceTypeId: "HierarchicalReferences",
    includeSubtypes: true,
    nodeClassMask: NodeClass.Object | NodeClass.Variable,
    resultMask: 0x3f,
  });
  return (result.references ?? []).map((reference) => ({
    nodeId: reference.nodeId.toString(),
    name: reference.browseName.name ?? "",
    isVariable: reference.nodeClass === NodeClass.Variable,
  }));
}

export async function read(session: ClientSession, nodeIds: string[]) {
  const values = await session.read(nodeIds.map((nodeId) => ({ nodeId, attributeId: AttributeIds.Value })));
  return values.map((data) => ({ status: data.statusCode.name, value: goodValue(data), type: DataType[data.value.dataType] }));
}

/** The built-in type behind a node's declared data type. */
export async function typeOf(session: ClientSession, nodeId: string): Promise<string> {
  const declared = await session.read({ nodeId, attributeId: AttributeIds.DataType });
  if (!declared.statusCode.isGood()) return declared.statusCode.name;
  const id = declared.value.value;
  const builtIn = id.namespace === 0 && id.value >= DataType.Boolean && id.value <= DataType.String;
  return builtIn ? (DataType[id.value] ?? "") : ((await read(session, [nodeId]))[0]?.type ?? "");
}

/** The value alone is sent: some controls refuse a write that carries a timestamp. */
export async function write(session: ClientSession, writes: Write[]): Promise<string[]> {
  const statuses = await session.write(
    writes.map(({ nodeId, type, value }) => ({ nodeId, attributeId: AttributeIds.Value, value: { value: variantOf(type, value) } })),
  );
  return statuses.map((status) => status.name);
}

/** Returns every item's status, since a server may refuse some and say nothing more. */
export async function subscribe(
  session: ClientSession,
  nodeIds: string[],
  intervalMs: number,
  onChanges: (changes: Changes) => void,
  onEnd: () => void,
): Promise<string[]> {
  const subscription = await session.createSubscription2({
    requestedPublishingInterval: Math.max(intervalMs, 50),
    requestedMaxKeepAliveCount: 20,
    requestedLifetimeCount: 1000,
    maxNotificationsPerPublish: 0,
    publishingEnabled: true,
  });
  subscription.on("terminated", onEnd);
  const group = ClientMonitoredItemGroup.create(
    subscription,
    nodeIds.map((nodeId) => ({ nodeId, attributeId: AttributeIds.Value })),
    { samplingInterval: intervalMs, queueSize: 100, discardOldest: true },
    TimestampsToReturn.Source,
  );
  // The values of one publish arrive in one turn of the event loop, and are handed on together.
  let changes: Changes = [];
  group.on("changed", (_item, data, index) => {
    if (changes.length === 0) {
      queueMicrotask(() => {
        onChanges(changes);
        changes = [];
      });
    }
    changes.push(index, goodValue(data), data.sourceTimestamp?.getTime() ?? 0);
  });
  await new Promise<void>((resolve, reject) => {
    group.once("initialized", resolve);
    group.once("terminated", (error) => reject(error ?? new Error("The server ended the subscription.")));
  });
  return group.monitoredItems.map((item) => item.statusCode.name);
}
