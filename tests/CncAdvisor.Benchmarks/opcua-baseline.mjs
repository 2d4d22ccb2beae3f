// A node-opcua client that only counts. Arguments: endpoint, sessions, certificate folder, and the names of the variables.
import { ClientMonitoredItemGroup, OPCUACertificateManager, OPCUAClient, TimestampsToReturn } from "node-opcua";

const [endpoint, sessions, rootFolder, ...names] = process.argv.slice(2);
const clientCertificateManager = new OPCUACertificateManager({ rootFolder, automaticallyAcceptUnknownCertificate: true });
let values = 0;
for (let i = 0; i < Number(sessions); i++) {
  const client = OPCUAClient.create({
    securityMode: "SignAndEncrypt",
    securityPolicy: "Aes256_Sha256_RsaPss",
    endpointMustExist: false,
    clientCertificateManager,
  });
  await client.connect(endpoint);
  const session = await client.createSession();
  const index = (await session.readNamespaceArray()).indexOf("urn:cncadvisor:simulator");
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, publishingEnabled: true });
  const items = names.map((name) => ({ nodeId: `ns=${index};s=${name}`, attributeId: 13 }));
  const group = ClientMonitoredItemGroup.create(subscription, items, { samplingInterval: 0, queueSize: 100 }, TimestampsToReturn.Source);
  group.on("changed", () => values++);
}
setInterval(() => console.log(`counted ${values}`), 1000);
