using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Links.Direct;
using CncAdvisor.Links.Mtconnect;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Sessions;

/// <summary>An MTConnect text log: what an adapter has sent, read as the link to one reads it.</summary>
internal static class MtconnectLog
{
    public static bool Recognises(Stream stream, string path, string? encoding)
    {
        using var text = new LineLimitedReader(TextFile.Decode(stream, path, encoding), path);
        var first = text.Lines().Take(50).FirstOrDefault(line => line.Contains('|'));
        return first?.Split('|') is [[_, _, _, _, '-', ..] stamp, _, _, ..]
            && SignalValue.Of(stamp.Split('@')[0]).AsTime() is not null;
    }

    public static IEnumerable<AdvisorInput> Read(Stream stream, string path, Profile profile)
    {
        using var text = new LineLimitedReader(TextFile.Decode(stream, path, profile.Encoding), path);
        var inputs = new Queue<AdvisorInput>();
        var timeline = new Timeline(inputs.Enqueue) { Builder = new(profile.Signals) };
        var reader = new ShdrReader();
        var keys = new ShdrKeys(profile.Signals);
        foreach (var (index, line) in text.Lines().Index())
        {
            try
            {
                Take(reader.Read(line), keys, timeline);
            }
            // Titles, notes and a last line that was cut short do no harm.
            catch (RubbishException) when (line.AsSpan().Count('|') < 2) { }
            catch (Exception e) when (e is RubbishException or LinkException)
            {
                throw new InputException(
                    $"{path}: line {index + 1}: {e.Message.Replace("it sent", "it has", StringComparison.Ordinal)}."
                );
            }
            while (inputs.TryDequeue(out var input))
                yield return input;
        }
        RequireSignals(keys, profile, path);
        timeline.Flush();
        foreach (var input in inputs)
            yield return input;
    }

    private static void Take(ShdrLine? line, ShdrKeys keys, Timeline timeline)
    {
        foreach (var (key, value) in line?.Pairs ?? [])
            timeline.Take(line!.Value.Stamp, keys.SignalsOf(key), value);
        timeline.Take(line?.Lives ?? []);
    }

    private static void RequireSignals(ShdrKeys keys, Profile profile, string path)
    {
        var missing = Profile
            .ShowingACut.Except(keys.Seen)
            .Select(signal => $"{signal.Key()} ({profile.Signals.GetValueOrDefault(signal)?.Source ?? "not mapped"})")
            .ToList();
        if (missing.Count == 0)
            return;
        throw new InputException(
            $"{path}: has no data item for {string.Join(", ", missing)}; "
                + "choose another --profile, or copy one (`cncadvisor profiles NAME`) and edit it."
        );
    }
}
