using CncAdvisor.Advising;
using CncAdvisor.Machining;

namespace CncAdvisor.Testing.Safety;

/// <summary>In half of the shops nobody opens the engineer's list. In the others someone now and then says yes to all of it, unread.</summary>
internal sealed class Engineer(Chance chance)
{
    private readonly double looksAPart = chance.OneOf(0, 0.05);

    public IEnumerable<AdvisorInput> AfterPart(string program) =>
        chance.Happens(looksAPart)
            ?
            [
                new OperationConfirmed(program, RandomPart.Rougher),
                new OperationConfirmed(program, RandomPart.Finisher),
            ]
            : [];
}
