namespace CncAdvisor.Dashboard.Forms;

public enum Tone
{
    Done,

    /// <summary>It was done, but does not have the effect that the visitor would expect.</summary>
    Caution,
    Failed,
}

/// <summary>What a page says of something that its visitor did.</summary>
public sealed record Answer(string Text, Tone Tone = Tone.Done)
{
    /// <summary>For what shows its result by itself.</summary>
    public static Answer None { get; } = new("");

    /// <summary>For a step that asks something more before it is done, so that its form keeps what was typed.</summary>
    public static Answer Pending { get; } = new("", Tone.Caution);

    public static implicit operator Answer(string done) => new(done);
}

internal static class Answers
{
    public static async Task<Answer> Saying(this Task useCase, string done)
    {
        await useCase;
        return done;
    }

    public static Task<Answer> After(Action useCase, string done)
    {
        useCase();
        return Task.FromResult<Answer>(done);
    }
}
