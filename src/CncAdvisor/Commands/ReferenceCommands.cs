using System.CommandLine;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Commands;

/// <summary>Prints the data that is shipped, so that it can be copied and edited.</summary>
internal static class ReferenceCommands
{
    public static Command Profiles() =>
        Catalogue(
            "profiles",
            "List the shipped profiles, or print one",
            () => Profile.Shipped().ToDictionary(name => name, name => JsonFile.ReadProfile(name).Description),
            name => File.ReadAllText(Path.Combine(Profile.Folder, name + ".json"))
        );

    public static Command Library() =>
        Catalogue(
            "library",
            "List the starter library and the planner's rules, or print one",
            () =>
                new(ModelLibrary.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Source))
                {
                    ["materials"] = "Each group's grades, and its figures with their spreads and sources.",
                    ["rules"] = "The rules by which `plan` chooses blank, stages, clamping and coolant.",
                },
            name =>
                name is "rules" or "materials"
                    ? Json.EmbeddedText($"{name}.json")
                    : System.Text.Json.JsonSerializer.Serialize(ModelLibrary.Entries[name], Json.Indented) + "\n",
            ModelLibrary.KeyOf
        );

    public static Command Licenses() =>
        new Command("licenses", "Print the notices of the libraries and the runtime that are shipped with it").Does(_ =>
            Console.Write(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.txt")))
        );

    public static Command Schema() =>
        Catalogue(
            "schema",
            "List the JSON schemas, or print one",
            () => Schemas.Kinds.Keys.ToDictionary(kind => kind, string? (kind) => $"For a {kind} file."),
            Schemas.Of
        );

    private static Command Catalogue(
        string command,
        string description,
        Func<Dictionary<string, string?>> entries,
        Func<string, string> text,
        Func<string, string?>? standsFor = null
    )
    {
        var argument = new Argument<string?>("NAME") { Arity = ArgumentArity.ZeroOrOne };
        return new Command(command, description) { argument }.Does(given =>
        {
            if (given.GetValue(argument) is not { } name)
                Output.Print(
                    new Sheet(
                        $"`cncadvisor {command} NAME` prints one of these.",
                        ["Name", "About"],
                        [.. entries().Select(entry => (object?[])[entry.Key, entry.Value])]
                    )
                );
            else
                Console.Write(
                    (standsFor?.Invoke(name) ?? name) is var key && entries().ContainsKey(key)
                        ? text(key)
                        : throw new InputException($"There is no \"{name}\"; {Spelling.Suggest(name, entries().Keys)}")
                );
        });
    }
}
