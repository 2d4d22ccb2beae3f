using System.Globalization;
using System.Text;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Machining;

namespace CncAdvisor.Links.Tests;

public class PlainNumberTests
{
    [Fact]
    public void A_short_decimal_is_the_very_double_that_the_runtime_reads()
    {
        var chance = new Chance(1);
        for (var i = 0; i < 20_000; i++)
        {
            var value = chance.Between(-1, 1) * Math.Pow(10, chance.Below(7));
            var text = value.ToString($"F{chance.Below(8)}", CultureInfo.InvariantCulture);

            Assert.Equal(
                double.Parse(text, CultureInfo.InvariantCulture),
                PlainNumber.Read(Encoding.UTF8.GetBytes(text))
            );
        }
    }

    [Theory, InlineData("1e3"), InlineData("2.5E-2"), InlineData("0.12345678901234567"), InlineData("")]
    public void Any_other_number_is_left_to_the_runtime(string text) =>
        Assert.Null(PlainNumber.Read(Encoding.UTF8.GetBytes(text)));
}
