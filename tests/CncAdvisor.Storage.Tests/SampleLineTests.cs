using System.Buffers;
using System.Text.Json;
using CncAdvisor.Machining;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Storage.Tests;

public class SampleLineTests
{
    /// <summary>Every property is filled by reflection, so one that the line leaves out fails here.</summary>
    [Fact]
    public void Every_signal_of_any_sample_reads_back_exactly() => Assert.All(Enumerable.Range(1, 2000), seed =>
        {
            var chance = new Chance((ulong)seed);
            var sample = new Sample();
            foreach (
                var property in typeof(Sample)
                    .GetProperties()
                    .Where(property => property.CanWrite && chance.Below(8) > 0)
            )
                property.SetValue(
                    sample,
                    Any(Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType, chance)
                );
            var line = new ArrayBufferWriter<byte>();
            using var json = new Utf8JsonWriter(line);

            SampleLine.Write(json, sample);

            Assert.Equal(sample, JsonSerializer.Deserialize<AdvisorInput>(line.WrittenSpan, Json.Compact));
        });

    private static object Any(Type type, Chance chance) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.Double => Math.Round(chance.Normal() * Math.Pow(10, chance.Below(26) - 5), chance.Below(8)),
            TypeCode.String => $"\"N{chance.Below(100)}\" é\n",
            TypeCode.Boolean => chance.Below(2) == 0,
            TypeCode.Int32 => Enum.ToObject(type, chance.Below(Enum.GetValues(type).Length)),
            _ => DateTimeOffset.UnixEpoch.AddSeconds(2e9 * chance.Uniform()),
        };
}
