namespace CncAdvisor.Programs;

public static class Stations
{
    /// <summary>T0101, T101, T1 and 1 all name station 1. A name stays a name, in capitals as SINUMERIK's are read.</summary>
    public static string NameOf(string given)
    {
        var name = given.Trim().ToUpperInvariant();
        var hasT = name is ['T', >= '0' and <= '9', ..];
        if (!int.TryParse(hasT ? name[1..] : name, out var number))
            return name;
        return Invariant($"{(hasT ? Of(number) : number)}");
    }

    /// <summary>A T word of three or four digits ends in two of an offset.</summary>
    public static int Of(double toolWord) => (int)(toolWord >= 100 ? toolWord / 100 : toolWord);
}
