using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Tests;

public class WordingTests
{
    private static readonly Units Inch = new(Inch: true);

    [Theory]
    [InlineData("learn.costs.edge is 0 or missing; give it.", "Cost of an edge is 0 or missing; give it.")]
    [InlineData(
        "Job: tool.minFeedMmRev is above maxFeedMmRev 0.254; mend it.",
        "Lowest feed is above highest feed 0.01 in/rev; mend it."
    )]
    [InlineData(
        "link.suggestions lack feedOverridePct, heartbeat; name them.",
        "Variables for advice lack feed override, heartbeat; name them."
    )]
    [InlineData("a.nc: name the dialect, as in --dialect fanuc or haas.", "a.nc: name the dialect.")]
    public void An_error_is_said_in_shop_words_and_in_the_visitors_units(string error, string said) =>
        Assert.Equal(said, ProblemText.Whole(error, Inch));

    [Theory]
    [InlineData("plant.json: machines[1]: overrides.feedPct is [150, 50]; put the lower bound first.")]
    [InlineData("myLathe has no data item ns=2;s=diameterMm, nor sLoad, at mail.example.org.")]
    public void A_files_own_error_and_a_controls_own_names_stay(string text) =>
        Assert.Equal(text, KeyWords.In(text, Inch));

    [Theory]
    [InlineData("""the mode: "approve"; not proved: Wear""", "the mode: approve; not proved: Wear")]
    [InlineData("the load limit: 90", "the load limit: 90")]
    [InlineData("the feed's band: [50,120]", "the feed's band: 50% to 120%")]
    [InlineData("""the shifts: [{"name":"Early","from":"06:00"}]""", "the shifts: name Early, from 06:00")]
    [InlineData(
        """tool 2 in O1: {"size":{"lowMm":25.4,"inside":true}}""",
        "tool 2 in O1: size (smallest good size 1 in, inside yes)"
    )]
    [InlineData("tool 1: 3 mm cannot be its wear", "tool 1: 0.1181 in cannot be its wear")]
    public void The_audit_log_shows_no_json(string detail, string said) =>
        Assert.Equal(said, AuditText.Of(detail, Inch));
}
