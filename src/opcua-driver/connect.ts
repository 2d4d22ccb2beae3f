import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import {
  type ClientSession,
  MessageSecurityMode,
  OPCUAClient,
  type OPCUAClientOptions,
  StatusCodes,
  type UserIdentityInfo,
  UserTokenType,
} from "node-opcua-client";

export interface Target {
  url: string;
  applicationUri: string;
  certificateFile: string;
  privateKeyFile: string;
}

export interface Endpoint {
  mode: string;
  policy: string;
  /** The server's certificate, DER in base64. */
  certificate: string;
}

export interface SignIn {
  username?: string;
  password?: string;
  certificateFile?: string;
  privateKeyFile?: string;
}

/**
 * The service decides whom to trust, and the channel is opened to the very certificate that it passes in.
 * So the library's own store has nothing left to refuse.
 */
const pinned = {
  referenceCounter: 0,
  initialize: async () => {},
  dispose: async () => {},
  checkCertificate: async () => StatusCodes.Good,
  verifyCertificate: async () => "Good",
  getTrustStatus: async () => StatusCodes.Good,
  trustCertificate: async () => {},
  rejectCertificate: async () => {},
  addIssuer: async () => "Good",
  addRevocationList: async () => "Good",
};

/** One attempt, to the configured address alone: the service owns retries, and advertised host names are ignored. */
function createClient(target: Target, options: OPCUAClientOptions): OPCUAClient {
  return OPCUAClient.create({
    applicationName: "CncAdvisor",
    applicationUri: target.applicationUri,
    certificateFile: target.certificateFile,
    privateKeyFile: target.privateKeyFile,
    clientCertificateManager: pinned,
    endpointMustExist: false,
    connectionStrategy: { maxRetry: 0 },
    requestedSessionTimeout: 20_000,
    ...options,
  });
}

export async function endpoints(target: Target): Promise<Endpoint[]> {
  const client = createClient(target, {});
  try {
    await client.connect(target.url);
    return (await client.getEndpoints()).map((endpoint) => ({
      mode: MessageSecurityMode[endpoint.securityMode],
      policy: endpoint.securityPolicyUri?.split("#")[1] ?? "",
      certificate: endpoint.serverCertificate?.toString("base64") ?? "",
    }));
  } finally {
    await client.disconnect();
  }
}

export function clientFor(target: Target, endpoint: Endpoint): OPCUAClient {
  return createClient(target, {
    securityMode: endpoint.mode,
    securityPolicy: endpoint.policy,
    serverCertificate: endpoint.certificate ? Buffer.from(endpoint.certificate, "base64") : undefined,
    keepSessionAlive: true,
  });
}

export async function signIn(client: OPCUAClient, target: Target, user: SignIn): Promise<ClientSession> {
  await client.connect(target.url);
  return await client.createSession(identity(user));
}

function identity(user: SignIn): UserIdentityInfo {
  if (user.certificateFile && user.privateKeyFile) {
    return {
      type: UserTokenType.Certificate,
      certificateData: new X509Certificate(readFileSync(user.certificateFile)).raw,
      privateKey: readFileSync(user.privateKeyFile, "utf8"),
    };
  }
  return user.username
    ? { type: UserTokenType.UserName, userName: user.username, password: user.password ?? "" }
    : { type: UserTokenType.Anonymous };
}
