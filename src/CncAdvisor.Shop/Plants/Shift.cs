using System.Globalization;

namespace CncAdvisor.Shop.Plants;

/// <summary>A named part of every day, on the plant's clock. It may run through midnight.</summary>
public sealed record Shift : IChecked
{
    public required string Name { get; init; }

    /// <summary>Such as "06:00".</summary>
    public required string From { get; init; }
    public required string To { get; init; }

    internal TimeOnly Start { get; private init; }

    /// <summary>A shift that ends when it starts lasts all day.</summary>
    internal TimeSpan Length { get; private init; }

    public object Check(Problems at)
    {
        at.AddIf(Name == "", "name", "is empty; give the shift a name, such as \"Early\".");
        var start = TimeIn(From, at.At("from"));
        var end = TimeIn(To, at.At("to"));
        return this with { Start = start, Length = end == start ? TimeSpan.FromDays(1) : end - start };
    }

    internal bool Covers(TimeOnly time) => time - Start < Length;

    internal bool ClashesWith(Shift other)
    {
        var sharesHours = Covers(other.Start) || other.Covers(Start);
        return sharesHours || Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);
    }

    private static TimeOnly TimeIn(string text, Problems at)
    {
        var plain = text == "24:00" ? "00:00" : text;
        string[] formats = ["H:mm", "H:mm:ss"];
        if (!TimeOnly.TryParseExact(plain, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            at.Add($"is \"{text}\"; give a time of day such as \"06:00\" or \"22:30\".");
        return time;
    }
}
