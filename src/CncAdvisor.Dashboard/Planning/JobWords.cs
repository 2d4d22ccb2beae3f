using System.Text.RegularExpressions;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>A job's keys in shop words, each with the values that it takes.</summary>
internal static partial class JobWords
{
    private static readonly Dictionary<string, string> Groups = new()
    {
        ["cut"] = "The cut",
        ["cuts"] = "Cut",
        ["limits"] = "Limits",
        ["tool"] = "Insert",
        ["costs"] = "Costs",
        ["machine"] = "Lathe",
        ["tool.holder"] = "Tool holder",
        ["workpiece"] = "Workpiece",
        ["model.toolLife"] = "Tool life law",
        ["model.tangentialForce"] = "Cutting force law",
        ["model.radialForce"] = "Radial force law",
        ["model.feedForce"] = "Feed force law",
        ["model.roughness"] = "Roughness law",
        ["model.trials"] = "Range of the trials",
    };

    /// <summary>By a key's last step.</summary>
    private static readonly Dictionary<string, (string Label, QuantityRange Range)> Fields = new()
    {
        ["diameterMm"] = ("Diameter", Ranges.Diameter),
        ["endDiameterMm"] = ("Face or taper ends at", Ranges.InnerDiameter),
        ["lengthMm"] = ("Length", Ranges.Length),
        ["depthMm"] = ("Depth of cut", Ranges.Depth),
        ["programmedRpm"] = ("Programmed speed", Ranges.Rpm),
        ["programmedSpeedMMin"] = ("Or surface speed", Ranges.SurfaceSpeed),
        ["clampRpm"] = ("Speed clamp", Ranges.Rpm),
        ["programmedFeedMmRev"] = ("Programmed feed", Ranges.Feed),
        ["minRpm"] = ("Lowest speed", Ranges.Rpm with { UsualLow = 1, UsualHigh = 999 }),
        ["maxRpm"] = ("Highest speed", Ranges.Rpm with { UsualLow = 100 }),
        ["minSpeedMMin"] = ("Lowest surface speed", Ranges.SurfaceSpeed),
        ["maxSpeedMMin"] = ("Highest surface speed", Ranges.SurfaceSpeed),
        ["minFeedMmRev"] = ("Lowest feed", Ranges.Feed),
        ["maxFeedMmRev"] = ("Highest feed", Ranges.Feed),
        ["minFeedRateMmMin"] = ("Lowest feed rate", Ranges.FeedRate),
        ["maxFeedRateMmMin"] = ("Highest feed rate", Ranges.FeedRate),
        ["minDepthMm"] = ("Least depth", Ranges.Depth),
        ["maxDepthMm"] = ("Most depth", Ranges.Depth),
        ["powerKw"] = ("Spindle power", Ranges.Power),
        ["idlePowerKw"] = ("Idle power", Ranges.IdlePower),
        ["efficiency"] = ("Efficiency, 0 to 1", Ranges.Efficiency),
        ["maxTorqueNm"] = ("Most torque", Ranges.Torque),
        ["maxFeedForceN"] = ("Most feed force", Ranges.Force),
        ["maxForceN"] = ("Most cutting force", Ranges.Force),
        ["maxDeflectionMm"] = ("Most deflection", Ranges.Deflection),
        ["maxRoughnessUm"] = ("Most roughness by the law", Ranges.Rz),
        ["maxRaUm"] = ("Most Ra", Ranges.Ra),
        ["maxRzUm"] = ("Most Rz", Ranges.Rz),
        ["minToolLifeMin"] = ("Least tool life", Ranges.ToolLife),
        ["minPartsPerEdge"] = ("Fewest parts per edge", Ranges.Parts),
        ["wearLimitMm"] = ("Wear limit", Ranges.WearLimit),
        ["noseRadiusMm"] = ("Nose radius", Ranges.NoseRadius),
        ["widthMm"] = ("Width", Ranges.HolderSize),
        ["heightMm"] = ("Height", Ranges.HolderSize),
        ["overhangMm"] = ("Overhang", Ranges.HolderSize),
        ["strengthMpa"] = ("Strength", Ranges.Strength),
        ["safetyFactor"] = ("Safety factor", Ranges.SafetyFactor),
        ["modulusMpa"] = ("Elastic modulus", Ranges.Modulus),
        ["clampingFactor"] = ("Clamping: 3 chuck, 70 centres, 130 both", Ranges.ClampingFactor),
        ["machinePerMin"] = ("A minute of the lathe", Ranges.MinutePrice),
        ["energyPerKwh"] = ("A kWh", Ranges.MinutePrice),
        ["edge"] = ("One cutting edge", Ranges.EdgePrice),
        ["toolChangeMin"] = ("Changing an edge", Ranges.Handling),
        ["handlingMin"] = ("Handling a part", Ranges.Handling),
        ["setupMin"] = ("Setting up a batch", Ranges.SettingUp),
        ["batch"] = ("Parts in a batch", Ranges.Parts),
        ["upToFeedMmRev"] = ("For feeds up to", Ranges.Feed),
        ["c"] = ("Constant, metric", Ranges.Constant),
        ["life"] = ("Taylor's exponent", Ranges.TaylorsExponent),
        ["depth"] = ("Exponent of depth", Ranges.Exponent),
        ["feed"] = ("Exponent of feed", Ranges.Exponent),
        ["speed"] = ("Exponent of speed", Ranges.Exponent),
        ["wear"] = ("Rise with 1 mm of wear", Ranges.RiseWithWear),
    };

    /// <summary>What holds where these are left empty.</summary>
    private static readonly Dictionary<string, double> Defaults = new()
    {
        ["wearLimitMm"] = new Tool().WearLimitMm,
        ["efficiency"] = 1,
        ["safetyFactor"] = 1,
        ["batch"] = 1,
    };

    /// <summary>In the order in which a job is filled in.</summary>
    public static int RankOf(string group) => Groups.Keys.ToList().IndexOf(Unnumbered(group));

    /// <param name="group">A key less its last step, such as cuts[1].</param>
    public static string OfGroup(string group)
    {
        var name = Groups[Unnumbered(group)];
        if (Number().Match(group) is not { Success: true } place)
            return name;
        var number = int.Parse(place.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture) + 1;
        return group.StartsWith("cuts", StringComparison.Ordinal) || number > 1 ? $"{name} {number}" : name;
    }

    /// <summary>Empty for a key of the job itself.</summary>
    public static string GroupOf(string key) => key[..Math.Max(0, key.LastIndexOf('.'))];

    public static string LabelOf(string key) => Fields[JobEdit.LastStep(key)].Label;

    /// <summary>Of a group or a field; null for any other key.</summary>
    public static string? NameOf(string key) =>
        Groups.GetValueOrDefault(Unnumbered(key)) ?? Fields.GetValueOrDefault(JobEdit.LastStep(key)).Label;

    /// <summary>A field with the group that it is in, as in: "Diameter" under Cut 2. Null for a key that is no field.</summary>
    public static string? PlaceOf(string key) =>
        Groups.ContainsKey(Unnumbered(GroupOf(key))) && Fields.ContainsKey(JobEdit.LastStep(key))
            ? $"\"{LabelOf(key)}\" under {OfGroup(GroupOf(key))}"
            : null;

    public static QuantityRange RangeOf(string key) =>
        key is "machine.minFeedMmRev" or "machine.maxFeedMmRev"
            ? Ranges.LathesFeed
            : Fields[JobEdit.LastStep(key)].Range;

    public static bool IsPrice(string key) => key is "costs.machinePerMin" or "costs.energyPerKwh" or "costs.edge";

    public static double? DefaultOf(string key) =>
        Defaults.TryGetValue(JobEdit.LastStep(key), out var value) ? value : null;

    private static string Unnumbered(string group) => Number().Replace(group, "");

    [GeneratedRegex(@"\[(\d{1,4})\]")]
    private static partial Regex Number();
}
