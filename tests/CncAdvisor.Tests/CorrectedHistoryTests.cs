using CncAdvisor.Advising;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Tests;

public class CorrectedHistoryTests
{
    private static readonly TimeSpan OnePart = TimeSpan.FromMinutes(2);

    [Theory]
    [InlineData(0)]
    [InlineData(-7)]
    [InlineData(100_000)]
    public void An_earlier_edge_keeps_its_time_through_a_correction_whatever_the_lathes_clock_says(int hoursBehind)
    {
        using var scratch = new Scratch();
        using var database = new Database(scratch.Folder);
        var history = new History(database);
        var advisor = new Advisor(Examples.Learning);
        var samples = Examples.WholeShafts(8);
        var firstFour = Examples.WholeShafts(4).Count;
        var now = DateTimeOffset.MinValue;
        void Apply(IEnumerable<AdvisorInput> inputs)
        {
            foreach (var input in inputs)
            {
                now = input is Sample sample ? sample.Time.AddHours(hoursBehind) : now;
                foreach (var happened in advisor.Apply(input))
                    history.Add("lathe-1", now, happened);
            }
        }
        Apply([.. samples[..firstFour], new EdgeChanged("1") { Time = samples[firstFour - 1].Time }]);
        var changedAt = now;

        Apply([.. samples[firstFour..], new EdgeChanged("1"), new EntryUndone("1")]);

        var stored = Assert.Single(history.Latest<EdgeEnded>("lathe-1", "1", 10));
        Assert.Equal(changedAt, stored.At, OnePart);
    }
}
