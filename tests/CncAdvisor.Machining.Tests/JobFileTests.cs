using System.Text;

namespace CncAdvisor.Machining.Tests;

public class JobFileTests
{
    private static readonly string Shaft = File.ReadAllText(Examples.PublishedShaftFile);

    private static Job Read(string text) => ModelLibrary.Binder().Read<Job>(text, "job.json");

    [Fact]
    public void Every_error_is_listed_with_its_key()
    {
        var errors = Assert
            .Throws<InputException>(() =>
                Read(Shaft.Replace("diameterMm", "diamterMm").Replace(": 7.5", ": -1").Replace("\"cost\"", "\"cheap\""))
            )
            .Errors;

        Assert.Collection(
            errors,
            error => Assert.StartsWith("job.json: machine.powerKw is -1; give a number above 0", error),
            error => Assert.Equal("job.json: cut.diamterMm is not a known key; did you mean \"diameterMm\"?", error),
            error => Assert.Equal("job.json: cut.diameterMm is missing; add it.", error),
            error => Assert.Contains("objective has the unknown name \"cheap\"", error)
        );
    }

    [Fact]
    public void Keys_may_be_in_any_case_among_comments_and_trailing_commas() =>
        Assert.Equal(
            Solver.Require(Read(Shaft), 0.2),
            Solver.Require(Read("// A note\n" + Shaft.ToUpperInvariant().Replace(": 7.5", ": 7.5,")), 0.2)
        );

    [Fact]
    public void Kienzles_constants_are_the_same_law()
    {
        var law = new JsonBinder().Read<PowerLaw>("""{ "kc11": 1500, "mc": 0.25, "approachAngleDeg": 45 }""", "law");
        var (width, thickness) = (2 / Math.Sin(Math.PI / 4), 0.3 * Math.Sin(Math.PI / 4));

        Assert.Equal(1500 * width * Math.Pow(thickness, 0.75), law.At(new(200, 0.3, 2), 0), 1e-6);
    }

    [Fact]
    public void A_damaged_job_is_solved_or_refused_and_never_crashes() =>
        Assert.All(Damage.Of(Encoding.UTF8.GetBytes(Shaft), Needs.Rounds(3000, 100_000)), bytes =>
            Assert.True(
                Record.Exception(() => Solver.Require(Read(Encoding.UTF8.GetString(bytes)), 0.2))
                    is null
                        or InputException
                        or InfeasibleException
            )
        );
}
