using Xunit;

namespace CncAdvisor.Testing;

/// <summary>What a test needs from outside. Without it the test is skipped with the reason; with CI=true it fails.</summary>
public static class Needs
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>Chooses between a test's short form and its long one, which tests/soak asks for.</summary>
    public static int Rounds(int usual, int soak) =>
        Environment.GetEnvironmentVariable("CNCADVISOR_SOAK") == "1" ? soak : usual;

    public static string Program(string name) =>
        $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists)
        ?? Lacking($"{name} is not installed; tests/run installs it.");

    public static string Data(string name) =>
        Path.GetFullPath(Path.Combine(Root, "../shared/data", name)) is var path && File.Exists(path)
            ? path
            : Lacking($"The measured data ../shared/data/{name} is absent; docs/figures.md names its source.");

    private static string Lacking(string why)
    {
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail(why);
        Assert.Skip(why);
        return "";
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "CncAdvisor.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
