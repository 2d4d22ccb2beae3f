using System.IO.Compression;
using System.Text.Json;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.State;

/// <summary>A part of a state as it is stored: JSON in zlib's format. The parts that a pass changes then share a few pages.</summary>
internal static class Deflated
{
    public static byte[] From(object value)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(JsonSerializer.SerializeToUtf8Bytes(value, Json.Compact));
        return packed.ToArray();
    }

    public static T To<T>(byte[] packed)
    {
        using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(zlib, Json.Compact)
            ?? throw new JsonException($"The stored {typeof(T).Name} is null.");
    }
}
