using System.Text.Json.Serialization;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Tooling;

/// <summary>
/// A tool's recent passes and entries in their order, and its state before the first of them. It is kept in two chapters;
/// as a third begins, the oldest is dropped.
/// </summary>
internal sealed class Ledger
{
    /// <summary>A chapter has at least this many passes, so an entry can be corrected for as long.</summary>
    public const int ChapterPasses = 250;

    /// <summary>A chapter ends with an edge, where the state is small, unless that would make it longer than this.</summary>
    private const int LongestChapter = 2 * ChapterPasses;

    private const int MostEntries = 600;

    public int LastId { get; set; }

    /// <summary>The state before the first cutting; null until something is written.</summary>
    public ToolState? Start { get; set; }

    /// <summary>The state where the second chapter starts, and the cuttings before that.</summary>
    public ToolState? Middle { get; set; }
    public int MiddlePosition { get; set; }

    /// <summary>The newest entry that <see cref="Middle"/> has been told of, if it stands at that very position.</summary>
    public int MiddleId { get; set; }

    [JsonConverter(typeof(PackedListConverter<Cutting>))]
    public List<Cutting> Cuttings { get; set; } = [];
    public List<LoadChannels> Places { get; set; } = [];
    public List<Entry> Entries { get; init; } = [];

    public bool IsWhole()
    {
        var hasStart = Start is not null || Cuttings.Count + Entries.Count == 0;
        var placesAreKnown = Cuttings.TrueForAll(cutting =>
            Places.ElementAtOrDefault(cutting.Place).Program is not null
        );
        var entriesFit = Entries.TrueForAll(entry =>
            entry is { Input: ToolInput and not EntryAmended, Position: >= 0 } && entry.Position <= Cuttings.Count
        );
        var statesAreWhole = new[] { Start, Middle }.All(state => state?.IsWhole() ?? true);
        return hasStart && placesAreKnown && entriesFit && statesAreWhole && MiddlePosition <= Cuttings.Count;
    }

    /// <param name="before">The tool, which has not been worn by it yet.</param>
    public void Add(Cutting cutting, LoadChannels place, ToolState before)
    {
        Start ??= before.CopyOfEdge();
        if (Cuttings.Count - MiddlePosition >= (before.Passes == 0 ? ChapterPasses : LongestChapter))
            BeginChapter(before);
        Cuttings.Add(cutting with { Place = IndexOf(place) });
    }

    /// <param name="before">The tool, which has not been told of it yet.</param>
    public Entry Add(ToolInput input, int position, ToolState before)
    {
        Start ??= before.CopyOfEdge();
        Entries.Add(
            new Entry
            {
                Id = ++LastId,
                Input = input,
                Position = position,
            }
        );
        return Entries[^1];
    }

    /// <summary>A gauge that reports without end must not fill the store, so its entries end a chapter as passes do.</summary>
    public void MakeRoomForAnEntry(ToolState now)
    {
        if (Entries.Count < MostEntries)
            return;
        BeginChapter(now);
        if (Entries.Count >= MostEntries)
            BeginChapter(now);
    }

    /// <summary>What is written can no longer be worked out again, as when a tool is first given a job.</summary>
    public void Clear()
    {
        Start = null;
        Middle = null;
        MiddlePosition = 0;
        Cuttings.Clear();
        Places.Clear();
        Entries.Clear();
    }

    /// <summary>Where an input belongs; null if that is before the ledger starts.</summary>
    public int? PositionOf(ToolInput input)
    {
        if (input.At is { } time)
        {
            var position = Cuttings.FindLastIndex(cutting => cutting.Time <= time) + 1;
            return position > 0 || Start is null or { Minutes: 0, Edge: 1 } ? position : null;
        }
        var at = Cuttings.Count;
        for (var parts = 0; parts < input.PartsAgo; parts++)
        {
            if (at == 0)
                return null;
            do at--;
            while (!BeginsAPart(at));
        }
        return at;
    }

    /// <summary>The parts that were seen after a position.</summary>
    public int PartsSince(int position) => Enumerable.Range(position, Cuttings.Count - position).Count(BeginsAPart);

    /// <summary>The position before the newest passes.</summary>
    public int PositionBefore(int passes)
    {
        var at = Cuttings.Count;
        for (; at > 0 && passes > 0; at--)
            passes -= Cuttings[at - 1].Is(CuttingMarks.Unseen) ? 0 : 1;
        return at;
    }

    public bool IsInFirstChapter(Entry entry) =>
        entry.Position < MiddlePosition || (entry.Position == MiddlePosition && entry.Id <= MiddleId);

    public EntryView View(Entry entry) => entry.View(PartsSince(entry.Position));

    /// <summary>Unseen cutting is no part of its own, and goes with the part before it.</summary>
    private bool BeginsAPart(int index) => index == 0 || Cuttings[index].Cycle != Cuttings[index - 1].Cycle;

    private int IndexOf(LoadChannels place)
    {
        if (!Places.Contains(place))
            Places.Add(place);
        return Places.IndexOf(place);
    }

    private void BeginChapter(ToolState now)
    {
        if (Middle is not null)
            DropFirstChapter();
        Middle = now.CopyOfEdge();
        MiddlePosition = Cuttings.Count;
        MiddleId = LastId;
    }

    private void DropFirstChapter()
    {
        Start = Middle;
        Entries.RemoveAll(IsInFirstChapter);
        Entries.ForEach(entry => entry.Position -= MiddlePosition);
        var places = Places;
        Places = [];
        Cuttings = Cuttings[MiddlePosition..]
            .ConvertAll(cutting => cutting with { Place = IndexOf(places[cutting.Place]) });
    }
}
