using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Tests;

/// <summary>An idle load that is taken too high makes wear seem fast, and a light cut seem air.</summary>
public class IdleLoadTests
{
    private readonly LoadMeter meter = new();

    [Fact]
    public void Air_between_two_cuts_at_one_rpm_is_idle()
    {
        Learn([.. Cut(1620, 62), Air(1620, 8), .. Cut(1620, 62)]);

        Assert.Equal(8, meter.IdleAt(1620));
    }

    [Fact]
    public void Air_in_which_the_chuck_gained_speed_is_not()
    {
        Learn([.. Cut(1620, 62), Air(1655, 20), .. Cut(1655, 62)]);

        Assert.Null(meter.IdleAt(1655));
    }

    [Fact]
    public void A_light_cut_with_no_air_around_it_does_not_raise_the_idle_load()
    {
        meter.NoteIdle(3600, 14, count: 5);

        foreach (var load in new[] { 17f, 18, 19, 20 })
            Learn(Cut(3600, load));

        Assert.Equal(14, meter.IdleAt(3600));
    }

    [Fact]
    public void A_cold_spindle_raises_it_where_air_stands_out_below_the_cut()
    {
        meter.NoteIdle(1000, 8, count: 5);

        Learn([.. Cut(1000, 10), .. Cut(1000, 50)]);

        Assert.InRange(meter.IdleAt(1000)!.Value, 9, 10);
    }

    [Fact]
    public void A_slower_spindle_than_any_seen_idles_lower()
    {
        meter.NoteIdle(3600, 14, count: 5);

        Assert.Equal(7, meter.IdleAt(900));
    }

    [Theory, InlineData(12, false), InlineData(20, true)]
    public void Far_above_the_speeds_seen_idle_a_load_must_stand_clear_of_what_friction_may_add(float load, bool tells)
    {
        meter.NoteIdle(500, 5, count: 5);

        Assert.Equal(tells, Learn(Cut(2000, load)).IsLoaded);
    }

    [Fact]
    public void A_small_step_of_rpm_between_two_diameters_adds_nothing_to_the_cuts_load()
    {
        meter.NoteIdle(3200, 14, count: 5);

        var pass = Learn([.. Cut(3200, 21), Cut(3250, 29)[0], .. Cut(3250, 21)]);

        Assert.Equal(7, pass.NetLoad!.Value, 1e-9);
    }

    private static Moment Air(float rpm, float load) => new(0, 1, rpm, 0, load, -1, 0, 100, 100);

    private static Moment[] Cut(float rpm, float load) =>
        [.. Enumerable.Repeat(Air(rpm, load) with { Feed = 0.2f }, 15)];

    private PassAnalysis Learn(Moment[] moments)
    {
        var pass = new OpenPass
        {
            Program = "O1",
            Tool = "1",
            Moments = [.. moments.Select((moment, second) => moment with { At = second })],
        };
        return new(pass, meter, assumedIdle: null, usualNetLoad: 0);
    }
}
