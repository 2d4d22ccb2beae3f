namespace CncAdvisor.Advising.TimeStudies;

/// <summary>One run of a program, from its start until the next. It may be a cycle, or a piece of one.</summary>
internal sealed class Run(string program)
{
    /// <summary>More can only come of a signal that is no tool's number.</summary>
    private const int MostTools = 200;

    public string Program => program;

    public List<ToolUse> Tools { get; } = [];

    public double RunningSeconds { get; set; }

    /// <summary>Without nights. The part of it that was no break is held against the program's good cycles.</summary>
    public double StoppedSeconds { get; set; }
    public double AttendedStopSeconds { get; set; }

    /// <summary>Until the same program started again; null if it did not, or a night lay between.</summary>
    public double? WaitSeconds { get; set; } = 0;
    public bool WaitWasABreak { get; set; }

    /// <summary>Its start and its end were seen.</summary>
    public bool IsTimed { get; set; }
    public bool WasReset { get; set; }

    /// <summary>2 where the order of the tools has only now shown what a part is.</summary>
    public int Parts { get; set; } = 1;

    /// <param name="subprogram">The program that the control shows, which may be one that this has called.</param>
    public ToolUse? UseOf(string subprogram, string tool)
    {
        foreach (var use in Tools)
        {
            if (use.Tool == tool && use.Program == subprogram)
                return use;
        }
        if (Tools.Count == MostTools)
            return null;
        Tools.Add(new(subprogram, tool));
        return Tools[^1];
    }
}
