using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>
/// A station's recent passes and entries in their order, and its state before the first of them. A position counts all the
/// cuttings that the station has ever had before it. There are two chapters; as a third begins, the oldest is dropped.
/// </summary>
public sealed class Ledger
{
    /// <summary>A chapter has at least this many passes, so an entry can be corrected for as long.</summary>
    public const int ChapterPasses = 250;

    /// <summary>A chapter ends soon after an edge is fitted, unless that would make it longer than this.</summary>
    private const int LongestChapter = 2 * ChapterPasses;

    /// <summary>A gauge that reports without end must not fill the store, so this many entries end a chapter too.</summary>
    private const int MostEntriesAChapter = 300;

    public int LastId { get; set; }

    /// <summary>The state before the first cutting.</summary>
    public StationState Start { get; set; } = new();

    /// <summary>The state where the second chapter starts; null while there is only one.</summary>
    public StationState? Middle { get; set; }

    public List<Cutting> Cuttings { get; init; } = [];
    public List<Entry> Entries { get; init; } = [];

    [JsonIgnore]
    public int First => Start.Position;

    [JsonIgnore]
    public int End => First + Cuttings.Count;

    [JsonIgnore]
    public bool IsFloodedWithEntries => Entries.Count(entry => entry.Position >= ChapterStart) >= MostEntriesAChapter;

    private int ChapterStart => (Middle ?? Start).Position;

    public Cutting At(int position) => Cuttings[position - First];

    public bool IsWhole()
    {
        if (Start?.IsWhole() != true || Middle?.IsWhole() == false || Cuttings is null || Entries is null)
            return false;

        var entriesFit = Entries.TrueForAll(entry =>
            entry is { Input: ToolInput and not EntryAmended } && Holds(entry.Position)
        );
        return entriesFit && Holds(ChapterStart) && Cuttings.TrueForAll(cutting => cutting.Place?.Program is not null);
    }

    public bool Holds(int position) => position >= First && position <= End;

    /// <summary>Cuttings at one place share one record of it.</summary>
    public void Add(Cutting cutting) =>
        Cuttings.Add(
            cutting with
            {
                Place = Cuttings.FindLast(other => other.Place == cutting.Place).Place ?? cutting.Place,
            }
        );

    public Entry Add(Entry entry)
    {
        Entries.Add(entry with { Id = ++LastId });
        return Entries[^1];
    }

    public Entry? Find(int id) => Entries.Find(entry => entry.Id == id);

    public void Replace(Entry entry) => Entries[Entries.FindIndex(other => other.Id == entry.Id)] = entry;

    /// <summary>Someone has undone or dated an inferred change, and so said that there was none here.</summary>
    public bool RulesOutAChangeAt(int position) => Entries.Exists(entry => entry.Kept?.Holds(position) == true);

    /// <summary>Where an input belongs; null if that is before the ledger starts.</summary>
    public int? PositionOf(ToolInput input)
    {
        if (input.At is { } time)
        {
            var before = Cuttings.FindLastIndex(cutting => cutting.Time <= time) + 1;
            return before > 0 || Start.Insert.Edge is { Used.Minutes: 0, Number: 1 } ? First + before : null;
        }

        var at = End;
        for (var parts = 0; parts < input.PartsAgo; parts++)
        {
            if (at == First)
                return null;
            do at--;
            while (!BeginsAPart(at));
        }

        return at;
    }

    /// <summary>The parts that were seen after a position.</summary>
    public int PartsSince(int position) => Enumerable.Range(position, End - position).Count(BeginsAPart);

    public EntryView View(Entry entry) => entry.View(PartsSince(entry.Position));

    /// <param name="isGoodMoment">The edge is young, and nothing about it is in doubt.</param>
    public bool IsChapterOver(bool isGoodMoment) =>
        End - ChapterStart >= (isGoodMoment ? ChapterPasses : LongestChapter) || IsFloodedWithEntries;

    /// <param name="now">The state after the newest cutting.</param>
    public void BeginChapter(StationState now)
    {
        if (Middle is { } middle)
        {
            Cuttings.RemoveRange(0, middle.Position - First);
            Entries.RemoveAll(entry => entry.Position < middle.Position);
            Start = middle;
        }

        Middle = now.Copy();
    }

    /// <summary>Unseen cutting is no part of its own, and goes with the part before it.</summary>
    private bool BeginsAPart(int position) => position == First || At(position).Cycle != At(position - 1).Cycle;
}
