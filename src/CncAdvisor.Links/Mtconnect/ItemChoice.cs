using CncAdvisor.Links.Signals;

namespace CncAdvisor.Links.Mtconnect;

/// <summary>The data item behind each signal on one device: the one that its map names, or else the best of its type and component.</summary>
internal sealed class ItemChoice
{
    /// <summary>Stands for the component that turns the part, whatever it is called.</summary>
    private const string Spindle = "spindle";

    private static readonly Profile Standard = Profile.Named("mtconnect");

    private readonly IReadOnlyCollection<DataItem> items;
    private readonly Dictionary<string, Signal[]> byId;
    private readonly Component? spindle;

    public ItemChoice(IReadOnlyDictionary<Signal, SignalMap> signals, IReadOnlyCollection<DataItem> items)
    {
        this.items = items;
        var spindles = Spindles(items);
        var named = Named(signals.GetValueOrDefault(Signal.SpindleRpm))
            ?? Named(signals.GetValueOrDefault(Signal.SpindleLoadPct));
        spindle = named?.Component ?? spindles.FirstOrDefault();
        foreach (var (signal, map) in signals)
            Choose(signal, map);
        byId = Items
            .GroupBy(pair => pair.Value.Id, pair => pair.Key)
            .ToDictionary(group => group.Key, group => group.ToArray());

        var isAGuess = named is null && Items.GetValueOrDefault(Signal.SpindleRpm)?.Component == spindle;
        if (isAGuess && spindles.Count > 1)
            Doubt =
                $"the device has {spindles.Count}, and the first is read ({Items[Signal.SpindleRpm].Key}); name the turning spindle's data item in signals.spindleRpm";
    }

    public Dictionary<Signal, DataItem> Items { get; } = [];

    /// <summary>The maps to build samples by, with the chosen items' names and units. An optional signal that has none is left out.</summary>
    public Dictionary<Signal, SignalMap> Maps { get; } = [];

    /// <summary>The signals that are needed or were asked for by name, and for which the device has nothing.</summary>
    public List<Signal> Lacking { get; } = [];

    /// <summary>Set where one of several spindles had to be guessed.</summary>
    public string? Doubt { get; }

    /// <summary>The components that have a speed, those with a load first.</summary>
    public static List<Component> Spindles(IReadOnlyCollection<DataItem> items)
    {
        var withLoad = items.Where(item => item.Type == "LOAD").Select(item => item.Component).ToHashSet();
        return
        [
            .. items
                .Where(item => item is { Type: "ROTARY_VELOCITY", Component.Id: not null })
                .Select(item => item.Component)
                .Distinct()
                .OrderBy(component => !withLoad.Contains(component)),
        ];
    }

    public Signal[] SignalsOf(string itemId) => byId.GetValueOrDefault(itemId, []);

    /// <summary>What is programmed or commanded is not what happens, but the override of the programmed feed is called so.</summary>
    private static bool IsActual(DataItem item) =>
        item.SubType == "PROGRAMMED"
            ? item.Type.EndsWith("_OVERRIDE", StringComparison.Ordinal)
            : item.SubType is null or "ACTUAL" or "MAIN" or "ALL";

    private static bool IsCalled(Component component, string name)
    {
        bool Is(string? known, string wanted) => wanted.Equals(known, StringComparison.OrdinalIgnoreCase);
        var hasThatName = Is(component.Name, name) || Is(component.Name, $"{name}1");
        return hasThatName || Is(component.Kind, name);
    }

    /// <summary>A spindle that is a C axis as well has a second load, that of its servo.</summary>
    private static bool IsOfACAxis(DataItem item) => item is { Type: "LOAD", Key: ['C', ..] };

    private void Choose(Signal signal, SignalMap map)
    {
        var named = Named(map);
        if ((named ?? OfItsType(map)) is not { } item)
        {
            var isMissed = Profile.Required.Contains(signal) || map.Item is null;
            if (isMissed && map.Default is null)
                Lacking.Add(signal);
            if (isMissed || map.Default is not null)
                Maps[signal] = map;
            return;
        }
        Items[signal] = item;
        // A profile's unit is that of its adapter's own key, which an agent has converted.
        var isOwnUnit = named is not null && map.Item is null;
        Maps[signal] = map with
        {
            Source = item.Key,
            Item = null,
            Index = named is not null ? map.Index : null,
            Unit = isOwnUnit ? map.Unit ?? item.Unit : item.Unit ?? (named is null ? null : map.Unit),
            Values = map.Values ?? StandardValues(signal, item),
        };
    }

    private static Dictionary<string, string>? StandardValues(Signal signal, DataItem item) =>
        Standard.Signals.GetValueOrDefault(signal) is { } usual && usual.Item == item.Type ? usual.Values : null;

    private DataItem? Named(SignalMap? map) =>
        map?.Source is { } source
            ? items.FirstOrDefault(item => item.Name == source) ?? items.FirstOrDefault(item => item.Id == source)
            : null;

    private DataItem? OfItsType(SignalMap map) =>
        map.Item?.Split('|', StringSplitOptions.TrimEntries).Select(Best).FirstOrDefault(item => item is not null);

    private DataItem? Best(string selector)
    {
        var parts = selector.Split('/', 2);
        bool IsInPlace(DataItem item) =>
            parts switch
            {
                [Spindle, _] => item.Component == spindle && spindle.Id is not null,
                [var component, _] => IsCalled(item.Component, component),
                _ => true,
            };
        return items
            .Where(item => item.Type.Equals(parts[^1], StringComparison.OrdinalIgnoreCase))
            .Where(item => IsActual(item) && IsInPlace(item))
            .OrderBy(item => !item.IsInWorkCoordinates)
            .ThenBy(IsOfACAxis)
            .FirstOrDefault();
    }
}
