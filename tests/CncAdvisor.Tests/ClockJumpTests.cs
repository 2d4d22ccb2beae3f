using CncAdvisor.Advising;
using CncAdvisor.Shop.Running;
using CncAdvisor.Shop.Upkeep;
using CncAdvisor.Storage.State;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Tests;

public sealed class ClockJumpTests : IDisposable
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 8, 0, 0, TimeSpan.Zero);
    private static readonly TimeSpan ThreeYears = TimeSpan.FromDays(1096);

    private readonly Scratch scratch = new();
    private readonly Database database;
    private readonly History history;
    private readonly HostClock host = new();
    private readonly Warnings warnings = new(NullLogger.Instance);
    private BelievedClock clock;

    public ClockJumpTests()
    {
        database = new(scratch.Folder);
        history = new(database);
        clock = Started();
    }

    public void Dispose()
    {
        database.Dispose();
        scratch.Dispose();
    }

    private BelievedClock Started() => new(database, new(history), warnings, host);

    private void Run(double minutes)
    {
        for (var minute = 0; minute < minutes; minute++)
        {
            host.Elapsed += TimeSpan.FromMinutes(1);
            clock.Step();
        }
    }

    private void Store(int edge) =>
        history.Add(
            "a",
            host.GetUtcNow(),
            new Pass
            {
                Program = "O1",
                Tool = "1",
                Edge = edge,
            }
        );

    [Theory, InlineData(false), InlineData(true)]
    public void A_jump_ahead_is_not_believed_and_what_was_stored_meanwhile_is_dated_back(bool restarts)
    {
        Store(1);
        host.Error = ThreeYears;
        clock = restarts ? Started() : clock;
        Run(10);
        Store(2);

        Assert.Equal(Start.AddMinutes(10), clock.Now);
        Assert.Contains("jumped ahead by 1096 days", Assert.Single(warnings.All));

        host.Error = TimeSpan.Zero;
        clock = restarts ? Started() : clock;
        Run(10);
        Store(3);

        Assert.Equal(
            [(1, Start), (2, Start.AddMinutes(10)), (3, Start.AddMinutes(20))],
            history.Latest<Pass>("a", null, 9).Select(stored => (stored.Event.Edge, stored.At))
        );
        Assert.Contains("is back", Assert.Single(warnings.All));
        Assert.Equal(2, history.AuditLog(9).Count);
    }

    [Fact]
    public void A_jump_that_lasts_a_week_is_believed_but_a_further_one_starts_the_week_anew()
    {
        host.Error = TimeSpan.FromDays(30);
        Run(6 * 1440);
        host.Error = ThreeYears;
        Run(6 * 1440);
        Assert.Equal(Start.AddDays(12), clock.Now);

        clock = Started();
        Run(1600);

        Assert.Equal(host.GetUtcNow(), clock.Now);
        Assert.Empty(warnings.All);
    }

    [Fact]
    public void A_stop_over_the_holidays_and_daylight_saving_are_no_jump()
    {
        host.Error = TimeSpan.FromDays(12);
        clock = Started();
        host.Error += TimeSpan.FromHours(1);
        Run(1);

        Assert.Equal(host.GetUtcNow(), clock.Now);
        Assert.Empty(warnings.All);
    }

    /// <summary>Its clock can be set without moving its timer.</summary>
    private sealed class HostClock : TimeProvider
    {
        public TimeSpan Elapsed { get; set; }
        public TimeSpan Error { get; set; }
        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override DateTimeOffset GetUtcNow() => Start + Elapsed + Error;

        public override long GetTimestamp() => Elapsed.Ticks;
    }
}
