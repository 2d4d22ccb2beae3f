using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.OpcUa;

/// <summary>
/// Writes advice to one session's suggestion variables. The id is set to 0 first and written last, after the values have
/// been read back, so a control never takes half an advice, or one that was refused.
/// </summary>
internal sealed class SuggestionWriter(
    IOpcUaSession session,
    LinkSettings link,
    IReadOnlyCollection<string> signalNodes
)
{
    private readonly NodeAddress addresses = new(session);
    private readonly Dictionary<string, (string NodeId, string Type)> targets = [];

    public async Task WriteAsync(Advice advice, CancellationToken stop)
    {
        var values = new List<NodeWrite>();
        var last = new List<NodeWrite>();
        foreach (var entry in SuggestionValues.Of(advice, link))
        {
            var (nodeId, type) = await TargetAsync(entry.Field, entry.Target, stop);
            if (entry.Field == Suggestion.Id)
                values.Insert(
                    0,
                    new(nodeId, type, SuggestionValues.Convert(entry with { Value = SignalValue.Of(0) }, type))
                );
            (entry.Field is Suggestion.Id or Suggestion.Heartbeat ? last : values).Add(
                new(nodeId, type, SuggestionValues.Convert(entry, type))
            );
        }
        await WriteAndReadBackAsync([.. values], stop);
        await WriteAndReadBackAsync([.. last], stop);
    }

    /// <summary>Another for the same session, which can be asked while this one writes.</summary>
    public SuggestionWriter Twin() => new(session, link, signalNodes);

    /// <summary>Why a variable cannot take advice; null if it can, for all that is known without writing it.</summary>
    public async Task<string?> FaultOfAsync(Suggestion field, IEnumerable<string> tools, CancellationToken stop)
    {
        var target = link.Suggestions[field];
        try
        {
            foreach (var tool in SuggestionValues.IsPerTool(target) ? tools : [""])
            {
                var address = SuggestionValues.TargetFor(target, tool);
                if (!await session.MayWriteAsync((await TargetAsync(field, address, stop)).NodeId, stop))
                    return $"{address} may not be written by {link.Username ?? "this user"}; grant that right on the control";
            }
            return null;
        }
        catch (Exception e) when (e is NodeNotFoundException or LinkException)
        {
            return e.Message;
        }
    }

    private async Task<(string NodeId, string Type)> TargetAsync(
        Suggestion field,
        string address,
        CancellationToken stop
    )
    {
        if (targets.TryGetValue(address, out var known))
            return known;
        var nodeId = await addresses.ResolveAsync(address, stop);
        if (signalNodes.Contains(nodeId))
            throw new LinkException(
                $"suggestions.{field.Key()} is one of the control's own signals, and is never written"
            );
        var type = await session.TypeOfAsync(nodeId, stop);
        return targets[address] = type.StartsWith("Bad", StringComparison.Ordinal)
            ? throw new NodeNotFoundException($"{address}: {type}")
            : (nodeId, type);
    }

    private async Task WriteAndReadBackAsync(NodeWrite[] writes, CancellationToken stop)
    {
        foreach (var (write, status) in writes.Zip(await session.WriteAsync(writes, stop)))
        {
            if (!status.StartsWith("Good", StringComparison.Ordinal))
                throw new LinkException(
                    $"the control refused the write to {addresses.Lasting(write.NodeId)}: {status}"
                );
        }
        var readings = await session.ReadAsync([.. writes.Select(write => write.NodeId)], stop);
        foreach (var (write, reading) in writes.Zip(readings))
        {
            var same = write.Value switch
            {
                double number => Math.Abs((reading.Value.Number ?? double.NaN) - number) <= 1e-6 * Math.Max(1, number),
                bool flag => reading.Value == SignalValue.Of(flag),
                _ => reading.Value.Text == (string)write.Value,
            };
            if (!same)
                throw new LinkException(
                    $"{addresses.Lasting(write.NodeId)} reads back {reading.Value.AsText() ?? reading.Status}, not what was written"
                );
        }
    }
}
