using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Tests;

public class QuantityTests
{
    private static readonly Units Inch = new(Inch: true);

    private static IEnumerable<QuantityRange> AllRanges =>
        typeof(Ranges).GetFields().Select(each => (QuantityRange)each.GetValue(null)!);

    [Theory]
    [
        InlineData("1,5", 1.5),
        InlineData(" 1.5 ", 1.5),
        InlineData(",5", 0.5),
        InlineData("12,", 12),
        InlineData("+034,197", 34.197)
    ]
    [
        InlineData("1.234,5", 1234.5),
        InlineData("1,234.5", 1234.5),
        InlineData("1 200", 1200),
        InlineData("1'200,5", 1200.5)
    ]
    [
        InlineData("0,750", 0.75),
        InlineData("39.975", 39.975),
        InlineData("2e2", 200),
        InlineData("12 mm", 12),
        InlineData("2\"", 50.8)
    ]
    public void A_length_is_read_however_it_is_typed(string text, double mm) =>
        Assert.Equal((mm, null), Read(Ranges.Length, Units.Metric, text));

    [Theory]
    [
        InlineData("1.2.3"),
        InlineData("1,5,5"),
        InlineData("1 5"),
        InlineData("1,23.4"),
        InlineData("."),
        InlineData("-"),
        InlineData("NaN")
    ]
    [
        InlineData("1/2"),
        InlineData("5 kg"),
        InlineData("0x10"),
        InlineData("1O"),
        InlineData("1e999"),
        InlineData("-5"),
        InlineData("١٢")
    ]
    public void What_is_no_length_gives_no_value(string text) =>
        Assert.Equal(
            (null, true),
            Read(Ranges.Length, Units.Metric, text) is var (value, fault) ? (value, fault is not null) : default
        );

    [Theory, InlineData("1,200"), InlineData("1.200")]
    public void A_mark_that_may_stand_between_thousands_is_asked_about(string text)
    {
        var reading = new QuantityText(Ranges.Rpm, Units.Metric).Read(text);

        Assert.Null(reading.Value);
        Assert.Equal([("Use 1200 rpm", 1200), ("Use 1.2 rpm", 1.2)], reading.Offers);
    }

    [Fact]
    public void An_unlikely_value_is_asked_about_in_the_visitors_units()
    {
        var reading = new QuantityText(Ranges.WearLimit, Inch).Read("0,16");

        Assert.Equal("0.16 in is unusually high; most lie from 0.00394 to 0.0314 in. Is it right?", reading.Fault);
        Assert.Equal([("Use 0.016 in", 0.4064), ("Keep 0.16 in", 4.064)], reading.Offers);
    }

    [Fact]
    public void A_count_is_whole() =>
        Assert.Equal((null, "Give a whole number."), Read(Ranges.PartsSince, Inch, "2,5"));

    [Fact]
    public void A_usual_value_is_shown_again_as_it_was_typed_in_either_unit()
    {
        var chance = new Chance(1);
        foreach (var range in AllRanges.Where(range => !range.IsWhole && range.UsualHigh < 1e6))
        {
            foreach (var quantity in new[] { new QuantityText(range, Units.Metric), new(range, Inch) })
            {
                var typed = quantity.Format(
                    double.Lerp(range.UsualLow, range.UsualHigh, 0.1 + chance.Below(8000) / 1e4)
                );
                var reading = quantity.Read(typed.Replace('.', ','));

                Assert.Equal(typed, quantity.Format(reading.Value ?? reading.Offers[^1].Value!.Value));
            }
        }
    }

    private static (double? Value, string? Fault) Read(QuantityRange range, Units units, string text) =>
        new QuantityText(range, units).Read(text) is var reading ? (reading.Value, reading.Fault) : default;
}
