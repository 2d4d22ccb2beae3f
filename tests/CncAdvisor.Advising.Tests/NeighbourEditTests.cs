using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Tests;

public class NeighbourEditTests
{
    [Theory, InlineData(true), InlineData(false)]
    public void A_new_cut_of_another_tool_holds_a_rise_unless_that_tool_threads(bool threads)
    {
        var learned = new LearnedOperation { WasEdited = true };
        if (threads)
            learned.NoteThreadingBlock();

        var cap = ProveOutRule.Beside([new Neighbour("3", new(), new() { Learned = learned })]);

        Assert.Equal(threads ? null : "tool 3 shows that the program was edited", cap?.Reason);
    }
}
