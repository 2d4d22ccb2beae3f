using CncAdvisor.Advising;

namespace CncAdvisor.Links;

/// <summary>Learns the order in which a program's tools cut, so that advice can be there before a tool is called.</summary>
public sealed class ToolOrder
{
    /// <summary>Stands before a cycle's first tool, and after its last.</summary>
    private const string Start = "";
    private const int MostPlaces = 2000;

    /// <summary>A tool that is called twice is told apart by the one before it. Null stands for any.</summary>
    private readonly Dictionary<(string? Program, string? Before, string Tool), string> followers = [];
    private string? program;
    private string before = Start;
    private string current = Start;
    private string? lastToCut;

    /// <summary>A tool that has been called and has not cut yet.</summary>
    public string? Called { get; private set; }

    /// <summary>The tool that follows the last one to cut; null until that has been seen.</summary>
    public string? Next { get; private set; }

    public void Note(Sample sample)
    {
        if (sample.State == RunState.Unavailable)
            return;
        if (sample.Program != program)
            Begin(sample.Program);
        var tool = sample.Tool is "" ? null : sample.Tool;
        if (sample.State == RunState.Ready)
            MoveTo(Start);
        else if (sample.IsFeeding && tool is not null)
            MoveTo(lastToCut = tool);
        Called = sample.State == RunState.Ready || tool == lastToCut ? null : tool;
    }

    private void Begin(string? name)
    {
        if (followers.Count > MostPlaces)
            followers.Clear();
        program = name;
        current = Start;
        Next = FollowerOf(null, Start);
    }

    private void MoveTo(string tool)
    {
        if (tool == current)
            return;
        if (followers.Count <= MostPlaces)
        {
            followers[(program, before, current)] = tool;
            followers[(program, null, current)] = tool;
        }
        before = current;
        current = tool;
        var follower = tool == Start ? Start : FollowerOf(before, tool);
        Next = follower == Start ? FollowerOf(null, Start) : follower;
    }

    private string? FollowerOf(string? earlier, string tool) =>
        followers.GetValueOrDefault((program, earlier, tool)) ?? followers.GetValueOrDefault((program, null, tool));
}
