using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CncAdvisor.Tests;

/// <summary>The notices are held against what really lies in the build's folder.</summary>
public class ThirdPartyTests
{
    private static readonly string Notices = Read("THIRD-PARTY-NOTICES.txt");

    private static string Read(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name));

    [Fact]
    public void Every_dotnet_library_is_named_with_its_version()
    {
        var packages = JsonNode.Parse(Read("cncadvisor.deps.json"))!["libraries"]!
            .AsObject()
            .Where(library => (string?)library.Value!["type"] == "package")
            .Select(library => library.Key.Replace('/', ' '))
            .ToList();

        Assert.True(packages.Count > 40);
        Assert.All(packages, package => Assert.Contains($"\n{package}\n", Notices));
    }

    [Theory, InlineData("driver.mjs"), InlineData("simulator.mjs")]
    public void Every_bundled_node_package_is_named(string bundle)
    {
        var packages = Regex
            .Matches(Read($"opcua/{bundle}"), @"^// .*node_modules/((@[^/]+/)?[^/\n]+)/", RegexOptions.Multiline)
            .Select(comment => comment.Groups[1].Value)
            .ToHashSet();

        Assert.True(packages.Count > 20);
        Assert.All(packages, package => Assert.Contains($"\n{package} ", Notices));
    }

    [Fact]
    public void The_node_runtimes_own_licence_is_there_whole_and_so_is_a_licence_that_is_only_named()
    {
        Assert.Contains(Read("opcua/node-LICENSE.txt").ReplaceLineEndings("\n").Trim(), Notices);
        Assert.Contains("Mozilla Public License Version 1.1", Notices, StringComparison.OrdinalIgnoreCase);
    }
}
