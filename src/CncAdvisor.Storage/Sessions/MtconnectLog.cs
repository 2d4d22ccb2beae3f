using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Sessions;

/// <summary>
/// An MTConnect text log: time|name|value|name|value…, changes only. File order is kept, since stamps step back: those
/// of dropouts come from another clock, and joined logs come in any order.
/// </summary>
internal static class MtconnectLog
{
    /// <summary>A log that is quiet for up to this long has simply not changed. Loss is marked in it as UNAVAILABLE.</summary>
    private static readonly TimeSpan LongestQuiet = TimeSpan.FromSeconds(60),
        Fill = TimeSpan.FromSeconds(2),
        Jitter = TimeSpan.FromSeconds(5);

    public static bool Recognises(Stream stream, string path, string? encoding)
    {
        using var text = new LineLimitedReader(TextFile.Decode(stream, path, encoding), path);
        return text.Lines()
            .Take(50)
            .Where(line => line.Contains('|'))
            .Take(1)
            .Any(line => line.Split('|') is [[_, _, _, _, '-', ..] stamp, _, _, ..] && TimeOf(stamp) is not null);
    }

    public static IEnumerable<AdvisorInput> Read(Stream stream, string path, Profile profile)
    {
        using var text = new LineLimitedReader(TextFile.Decode(stream, path, profile.Encoding), path);
        var bySource = profile
            .Signals.Where(pair => pair.Value.Source is not null)
            .ToLookup(pair => pair.Value.Source!, pair => pair.Key);
        var (builder, seen) = (new SampleBuilder(profile.Signals), new HashSet<Signal>());
        // The advisor's time runs on from where it was when the log's clock is set back.
        var (now, shift, stampText, assetEnd, number) = (
            default(DateTimeOffset?),
            TimeSpan.Zero,
            "",
            default(string),
            0
        );
        Sample Current(DateTimeOffset time) => builder.Build(time + shift, shift == TimeSpan.Zero ? null : time);

        foreach (var line in text.Lines())
        {
            number++;
            if (assetEnd is not null)
            {
                assetEnd = line.Trim() == assetEnd ? null : assetEnd;
                continue;
            }
            var fields = line.Split('|', StringSplitOptions.TrimEntries);
            if (fields is [_, ['@', ..], ..])
                assetEnd = fields[^1].StartsWith("--multiline--", StringComparison.Ordinal) ? fields[^1] : null;
            if (fields is not [not ['*' or '#', ..], not ['@', ..], _, ..])
                continue;

            var pairs = fields.Skip(1).Chunk(2).Where(pair => pair.Length == 2 && bySource.Contains(pair[0])).ToList();
            if (fields[0] != stampText && fields[0] != "")
            {
                var time = TimeOf(fields[0])
                    ?? throw new InputException(
                        $"{path}: line {number}: \"{string.Concat(fields[0].Take(40))}\" is not a time; a line starts with one such as 2026-03-31T14:05:00Z."
                    );
                var wasUp = builder.TextOf(Signal.State) is not null;
                var steppedBack = now - time > Jitter;
                // Conditions and dropouts carry stamps from other clocks, and do not move this one.
                var foreign = steppedBack && wasUp && pairs.TrueForAll(pair => SignalValue.Of(pair[1]) == default);
                if (foreign && pairs.Count > 0)
                    yield return Current(now!.Value);
                if (now is { } before && !foreign && (time > before || steppedBack))
                {
                    yield return Current(before);
                    for (var held = before + Fill; wasUp && held < time && time - before <= LongestQuiet; held += Fill)
                        yield return Current(held);
                    if (steppedBack && wasUp)
                        yield return new Silence { Time = before + shift };
                    if (steppedBack)
                        shift += before - time + Fill;
                }
                if (!foreign)
                    (now, stampText) = (time < now && !steppedBack ? now : time, fields[0]);
            }
            foreach (
                var (signal, value) in pairs.SelectMany(pair =>
                    bySource[pair[0]].Select(signal => (signal, SignalValue.Of(pair[1])))
                )
            )
            {
                seen.Add(signal);
                builder.Set(signal, value);
            }
        }
        if (
            new[] { Signal.State, Signal.Tool, Signal.SpindleLoadPct, Signal.SpindleRpm, Signal.FeedMmRev }
                .Except(seen)
                .ToList() is
            { Count: > 0 } missing
        )
        {
            throw new InputException(
                $"{path}: has no data item for {string.Join(", ", missing.Select(s => $"{s.Key()} ({profile.Signals.GetValueOrDefault(s)?.Source ?? "not mapped"})"))}; "
                    + "choose another --profile, or copy one (`cncadvisor profiles NAME`) and edit it."
            );
        }
        if (now is { } end)
            yield return Current(end);
    }

    private static DateTimeOffset? TimeOf(string stamp) => SignalValue.Of(stamp.Split('@')[0]).AsTime();
}
