namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>One pair of overrides meets every cut of the tool, so nothing is raised unless the job describes them all.</summary>
internal static class UnseenCutRule
{
    public static Ruling? Of(Situation situation) =>
        situation switch
        {
            { Habit.Undescribed: { } cut } => new Cap(
                Overrides.None,
                $"{cut}; add it to the job's cuts to allow more",
                "unknownCut"
            ),
            { Learned: null or { Cycles: 0 } } => new Cap(
                Overrides.None,
                "nothing is raised until a whole cycle has shown every cut of this tool"
            ),
            _ => null,
        };
}
