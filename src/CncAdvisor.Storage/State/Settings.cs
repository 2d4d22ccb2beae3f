using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>Where in a plant file a setting belongs.</summary>
/// <param name="Machine">Empty for the plant as a whole.</param>
/// <param name="Key">Dotted, as in learn.costs.</param>
/// <param name="Program">Which entry, where the key holds several. Empty for an entry that names no program.</param>
/// <param name="Name">The entry's tool, or whatever else tells it from the others.</param>
public sealed record Place(string Machine, string Key, string Program = "", string Name = "")
{
    public bool IsSameAs(Place other) =>
        this with { Program = other.Program } == other
        && Program.Equals(other.Program, StringComparison.OrdinalIgnoreCase);
}

/// <summary>One thing that was set in the browser, or through the API.</summary>
/// <param name="Json">Null takes out what the plant file has there.</param>
/// <param name="FileValue">Stands for what the plant file had there at the time, so that a later edit of it shows.</param>
public sealed record Setting(Place Place, string? Json, string FileValue, string Who, DateTimeOffset At);

/// <summary>The settings that lie over the plant file, and their secrets. The writing methods belong inside a transaction.</summary>
public sealed class Settings(Database database)
{
    /// <summary>In the order in which each place was first set.</summary>
    public List<Setting> All() => database.Query(SettingIn, "SELECT * FROM settings ORDER BY rowid");

    public void Save(Setting setting) =>
        database.Run(
            """
            INSERT INTO settings VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            ON CONFLICT DO UPDATE SET json = $5, file_value = $6, who = $7, at = $8
            """,
            setting.Place.Machine,
            setting.Place.Key,
            setting.Place.Program,
            setting.Place.Name,
            setting.Json,
            setting.FileValue,
            setting.Who,
            setting.At
        );

    public void Remove(Place place) =>
        database.Run(
            "DELETE FROM settings WHERE machine = $1 AND key = $2 AND program = $3 AND name = $4",
            place.Machine,
            place.Key,
            place.Program,
            place.Name
        );

    /// <summary>Encrypted, by name.</summary>
    public Dictionary<string, string> SealedSecrets() =>
        database.Query(row => ($"{row[0]}", $"{row[1]}"), "SELECT * FROM secrets").ToDictionary();

    public void SaveSecret(string name, string encrypted) =>
        database.Run("INSERT OR REPLACE INTO secrets VALUES ($1, $2)", name, encrypted);

    public void DropUnusedSecrets() =>
        database.Run("DELETE FROM secrets WHERE NOT EXISTS (SELECT 1 FROM settings WHERE instr(json, secrets.name))");

    /// <summary>A damaged setting may have been a limit. It is read as it is, so that it fails the check of its lathe's settings.</summary>
    private static Setting SettingIn(SqliteDataReader row) =>
        new(
            new($"{row[0]}", $"{row[1]}", $"{row[2]}", $"{row[3]}"),
            row.IsDBNull(4) ? null : $"{row[4]}",
            $"{row[5]}",
            $"{row[6]}",
            row.PlausibleTime(7) ?? DateTimeOffset.UnixEpoch
        );
}
