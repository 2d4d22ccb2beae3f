using System.Text.Json.Serialization;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Jobs;

/// <summary>The laws of one work material with one tool material.</summary>
public sealed record CuttingModel : IChecked
{
    /// <summary>An entry of the starter library, which supplies the laws that are left out.</summary>
    public string? Library { get; init; }

    /// <summary>Where the coefficients come from.</summary>
    public string? Source { get; init; }
    public ToolLifeBand[] ToolLife { get; init; } = [];
    public PowerLaw TangentialForce { get; init; } = null!;
    public PowerLaw? RadialForce { get; init; }
    public PowerLaw? FeedForce { get; init; }
    public PowerLaw? Roughness { get; init; }
    public Networks? Networks { get; init; }
    public TrialRange? Trials { get; init; }

    /// <summary>A law is the job's own unless the library supplied it. No shop has checked the library's laws.</summary>
    [JsonIgnore]
    public bool HasOwnLife =>
        Networks?.WearRate is not null
        || !IsLibrarys(static (own, entry) => own.ToolLife.SequenceEqual(entry.ToolLife));

    [JsonIgnore]
    public bool HasOwnForce => !IsLibrarys(static (own, entry) => own.TangentialForce == entry.TangentialForce);

    [JsonIgnore]
    public bool HasOwnRoughness => Networks?.Roughness is not null || (Roughness is not null && !HasLibraryRoughness);

    internal bool HasLibraryRoughness =>
        Networks?.Roughness is null && IsLibrarys(static (own, entry) => own.Roughness == entry.Roughness);

    /// <summary>The group whose figures, with their spreads, stand behind the library's laws.</summary>
    [JsonIgnore]
    public Material? LibraryMaterial => ModelLibrary.EntryNamed(Library)?.Material;

    public ToolLifeBand BandAt(double feedMmRev)
    {
        foreach (var band in ToolLife)
        {
            if (feedMmRev <= band.UpToFeedMmRev)
                return band;
        }
        return ToolLife[^1];
    }

    public object Check(Problems at)
    {
        var model = this;
        if (Library is not null)
        {
            if (ModelLibrary.Find(Library, at.At("library")) is not { } entry)
                return this;
            model = Over(entry);
        }
        at.AddIf(model.TangentialForce is null, "tangentialForce", "is missing; add it, or name a library entry.");
        at.AddIf(model.ToolLife is [], "toolLife", "is missing; give at least one band, or name a library entry.");
        for (var index = 0; index < ToolLife.Length; index++)
            CheckBand(index, at.At("toolLife").At(index));
        return model;
    }

    private CuttingModel Over(CuttingModel entry) =>
        this with
        {
            Source = Source ?? entry.Source,
            ToolLife = ToolLife.Length > 0 ? ToolLife : entry.ToolLife,
            TangentialForce = TangentialForce ?? entry.TangentialForce,
            RadialForce = RadialForce ?? entry.RadialForce,
            FeedForce = FeedForce ?? entry.FeedForce,
            Roughness = Roughness ?? entry.Roughness,
        };

    private void CheckBand(int index, Problems at)
    {
        const string Key = "upToFeedMmRev";
        var border = ToolLife[index].UpToFeedMmRev;
        var isLast = index == ToolLife.Length - 1;
        at.AddIf(border is null && !isLast, Key, "is missing; only the last band is open.");
        at.AddIf(
            border is not null && isLast,
            Key,
            "closes the last band; leave it out, and bound the feed with machine.maxFeedMmRev."
        );
        at.AddIf(
            index > 0 && border <= ToolLife[index - 1].UpToFeedMmRev,
            Key,
            $"is {border}, not above the band before; list the bands in rising order."
        );
    }

    private bool IsLibrarys(Func<CuttingModel, CuttingModel, bool> isSame) =>
        ModelLibrary.EntryNamed(Library) is { } entry
        && (isSame(this, entry.Laws) || (entry.FormerLaws is { } former && isSame(this, former)));
}

/// <summary>Fitted networks, each of which replaces a law within the range that it was trained on.</summary>
public sealed record Networks : IChecked
{
    public Network? Roughness { get; init; }
    public Network? WearRate { get; init; }
    public Network? Efficiency { get; init; }

    public object Check(Problems at)
    {
        CheckOutput(Roughness, "roughnessUm", at.At("roughness"));
        CheckOutput(WearRate, "wearRateMmMin", at.At("wearRate"));
        CheckOutput(Efficiency, "efficiency", at.At("efficiency"));
        return this;
    }

    private static void CheckOutput(Network? network, string output, Problems at)
    {
        if (network is not null && network.Output != output)
            at.Add($"names a network for {network.Output}; name one for {output}.");
    }
}
