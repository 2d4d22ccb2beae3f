using CncAdvisor.Links;
using CncAdvisor.Shop.SetUp;

namespace CncAdvisor.Tests;

public class SetUpDoubtTests
{
    private static readonly LinkSettings Standing = new()
    {
        Type = LinkType.Opcua,
        Endpoint = "opc.tcp://lathe-1:4840",
        Username = "cnc",
        Password = new("old"),
        Security = Security.Sign,
    };

    [Fact]
    public void Connecting_anew_keeps_what_is_not_given()
    {
        var anew = new Reconnection(Standing, new() { Password = "new" });

        Assert.True(anew.IsSameControl);
        Assert.Equal(
            (Standing.Endpoint, "cnc", "new", Security.Sign),
            (anew.Link.Address, anew.Link.Username, anew.Link.Password, anew.Link.Security)
        );
    }

    [
        Theory,
        InlineData("opc.tcp://LATHE-1/", "old"),
        InlineData("opc.tcp://lathe-2:4840", null),
        InlineData("mqtt", null)
    ]
    public void A_stored_password_goes_to_no_other_address(string address, string? password) =>
        Assert.Equal(password, new Reconnection(Standing, new() { Address = address, Username = "cnc" }).Link.Password);

    [Theory]
    [InlineData("O0123", "123", true), InlineData("O00123", "O0123 (SHAFT)", true), InlineData("O1001", "O1002", false)]
    [
        InlineData("shaft", "/_N_MPF_DIR/_N_SHAFT_MPF", true),
        InlineData("shaft", "shaft.ngc", true),
        InlineData("shaft", "shaft2", false)
    ]
    public void A_programs_name_is_known_however_it_is_spelled(string inFile, string onLathe, bool isSame) =>
        Assert.Equal(isSame, ProgramNames.AreSame(inFile, onLathe));

    [Theory]
    [InlineData(1.02, 5, null), InlineData(20, 60, "runs 20 times as fast"), InlineData(1, 600, "10 minutes ahead of")]
    [InlineData(1, -3 * 3600, "3 hours behind")]
    public void A_clock_that_is_fast_or_wrongly_set_is_named(double pace, int leadSeconds, string? words)
    {
        var doubt = ClockWords.Of(new(pace, TimeSpan.FromSeconds(leadSeconds)), SampleTime.Arrival);

        Assert.Equal(words is null, doubt is null);
        Assert.Contains(words ?? "", doubt ?? "");
    }
}
