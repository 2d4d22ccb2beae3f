using CncAdvisor.Advising;

namespace CncAdvisor.Simulator.Programs;

/// <summary>The parts that a simulated lathe can make from start to finish.</summary>
public enum Part
{
    /// <summary>Faced, roughed, finished, grooved, threaded and parted off.</summary>
    Shaft,

    /// <summary>Faced, drilled, roughed by the facing tool in a second call, and finished at two feeds.</summary>
    Flange,

    /// <summary>Bar-fed, with the rapids turned down: roughed, finished, threaded and parted off.</summary>
    Pin,
}

/// <summary>Their programs. Tools are 1 roughing, 2 finishing, 3 grooving, 4 threading, 5 parting and 6 drilling.</summary>
public static class Parts
{
    public static IReadOnlyDictionary<string, Duty> Duties { get; } =
        new Dictionary<string, Duty>
        {
            ["1"] = Duty.Roughing,
            ["2"] = Duty.Finishing,
            ["3"] = Duty.Grooving,
            ["4"] = Duty.Threading,
            ["5"] = Duty.Grooving,
            ["6"] = Duty.Drilling,
        };

    public static string ProgramOf(Part part) =>
        part switch
        {
            Part.Shaft => "O2001",
            Part.Flange => "O2002",
            _ => "O2003",
        };

    internal static ToolCall[] CallsOf(Part part) =>
        part switch
        {
            Part.Shaft => Shaft(),
            Part.Flange => Flange(),
            _ => Pin(),
        };

    private static ToolCall[] Shaft() =>
        [
            Surface(200, clampRpm: 3000)
                .Face(50, 0, z: 0, depth: 1, feed: 0.2)
                .Rough(50, 35, passes: 3, length: 70, feed: 0.3)
                .By("1"),
            Surface(260, clampRpm: 3500).Turn(34.2, length: 70, depth: 0.4, feed: 0.12).By("2"),
            Surface(110, clampRpm: 2000).Plunge(34.2, 28, z: -27, width: 3, feed: 0.05).By("3"),
            Fixed(600).Thread(34.2, length: 25, lead: 1.5, passes: 6).By("4"),
            Surface(120, clampRpm: 2000).Plunge(34.2, 0, z: -68, width: 3, feed: 0.08).By("5"),
        ];

    private static ToolCall[] Flange() =>
        [
            Surface(190, clampRpm: 2500).Face(110, 30, z: 0, depth: 1.5, feed: 0.22).By("1"),
            Fixed(900).Drill(20, depth: 30, feed: 0.15).By("6"),
            Surface(190, clampRpm: 2500).Rough(110, 96, passes: 3, length: 24, feed: 0.32).By("1"),
            Surface(270, clampRpm: 3000)
                .Face(96, 40, z: -0.3, depth: 0.3, feed: 0.15)
                .Turn(95.2, length: 24, depth: 0.4, feed: 0.1)
                .By("2"),
        ];

    private static ToolCall[] Pin() =>
        [
            Fixed(2000)
                .Face(30, 0, z: 0, depth: 0.8, feed: 0.12)
                .Rough(30, 21, passes: 3, length: 60, feed: 0.22)
                .By("1"),
            Fixed(3000).Turn(20.2, length: 60, depth: 0.4, feed: 0.09).By("2"),
            Fixed(700).Thread(20.2, length: 22, lead: 1, passes: 5).By("4"),
            Fixed(1500).Plunge(20.2, 0, z: -58, width: 2, feed: 0.06).By("5"),
        ];

    private static ToolPath Surface(double speedMMin, double clampRpm) =>
        new(SpindleCommand.Surface(speedMMin, clampRpm));

    private static ToolPath Fixed(double rpm) => new(SpindleCommand.Fixed(rpm));
}
