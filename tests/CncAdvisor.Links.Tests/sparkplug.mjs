// npm's sparkplug-payload as a filter. "encode" turns JSON into hex, and "decode" hex into JSON, for each further argument.
import sparkplug from "sparkplug-payload";

const codec = sparkplug.get("spBv1.0");
const [verb, ...messages] = process.argv.slice(2);
for (const message of messages) {
  console.log(
    verb === "encode"
      ? Buffer.from(codec.encodePayload(JSON.parse(message))).toString("hex")
      : JSON.stringify(codec.decodePayload(Buffer.from(message, "hex")), (_key, value) => value?.toNumber?.() ?? value),
  );
}
