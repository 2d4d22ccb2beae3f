using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace CncAdvisor.Advising;

/// <summary>Stores an array of structs of plain numbers as base64 of its little-endian bytes: exact, small and quick.</summary>
internal sealed class PackedArrayConverter<T> : JsonConverter<T[]>
    where T : unmanaged
{
    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64()).ToArray();

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}

/// <summary>The same for a list, which an earlier version may have stored as a plain one.</summary>
internal sealed class PackedListConverter<T> : JsonConverter<List<T>>
    where T : unmanaged
{
    public override List<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.StartArray
            ? [.. JsonSerializer.Deserialize<T[]>(ref reader, options)!]
            : [.. MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64())];

    public override void Write(Utf8JsonWriter writer, List<T> value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(value)));
}
