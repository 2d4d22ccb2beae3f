using System.Security.Cryptography;
using System.Text;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.State;

/// <summary>Each may do all that the one before may.</summary>
public enum Role
{
    Viewer,
    Supervisor,
    Engineer,
}

public sealed record User(string Name, Role Role, string PasswordHash);

/// <summary>The dashboard's users and their API tokens. Only hashes are kept.</summary>
public sealed class Users(Database database)
{
    private readonly string mark = Path.Combine(database.File.Folder, DataFolder.SignInMark);

    public List<User> All() => Where("1 ORDER BY name");

    public bool Any() => Where("1 LIMIT 1").Count > 0;

    public User? Find(string name) => Where("name = $1", name).FirstOrDefault();

    public User? FindByToken(string token) =>
        Where("name = (SELECT user FROM tokens WHERE hash = $1)", Hash(token)).FirstOrDefault();

    /// <summary>A new password ends the tokens that were made under the old one.</summary>
    public void Save(User user)
    {
        File.WriteAllBytes(mark, []);
        database.Run(
            "DELETE FROM tokens WHERE user IN (SELECT name FROM users WHERE name = $1 AND password_hash <> $2)",
            user.Name,
            user.PasswordHash
        );
        database.Run("INSERT OR IGNORE INTO needs_sign_in VALUES (1)");
        database.Run("INSERT OR REPLACE INTO users VALUES ($1, $2, $3)", user.Name, user.Role.Key(), user.PasswordHash);
    }

    /// <summary>From the first user on, and also once the last has been removed.</summary>
    public bool NeedSignIn() =>
        File.Exists(mark) || Exists("SELECT 1 FROM needs_sign_in UNION ALL SELECT 1 FROM users LIMIT 1");

    /// <summary>Lets the loopback address in without a sign-in again, for as long as there is no user.</summary>
    public void OpenToLoopback()
    {
        database.Run("DELETE FROM needs_sign_in WHERE NOT EXISTS (SELECT 1 FROM users)");
        if (!Any())
            File.Delete(mark);
    }

    public void SignOut(string signInId) => database.Run("INSERT OR IGNORE INTO signed_out VALUES ($1)", signInId);

    public bool HasSignedOut(string signInId) => Exists("SELECT 1 FROM signed_out WHERE id = $1", signInId);

    public void Remove(string name)
    {
        RevokeTokens(name);
        database.Run("DELETE FROM users WHERE name = $1", name);
    }

    public string NewToken(string name)
    {
        var token = "cnca_" + RandomNumberGenerator.GetHexString(48, lowercase: true);
        database.Run("INSERT INTO tokens VALUES ($1, $2)", Hash(token), name);
        return token;
    }

    public void RevokeTokens(string name) => database.Run("DELETE FROM tokens WHERE user = $1", name);

    /// <summary>For a database whose users came from an older release or a backup.</summary>
    internal void MarkFolder()
    {
        if (!File.Exists(mark) && NeedSignIn())
            File.WriteAllBytes(mark, []);
    }

    private bool Exists(string sql, params object?[] values) => database.Query(_ => true, sql, values).Count > 0;

    private List<User> Where(string condition, params object?[] values) =>
        database.WholeRows(
            "users",
            row => new User(row.GetString(0), row.Named<Role>(1), row.GetString(2)),
            $"SELECT *, rowid FROM users WHERE {condition}",
            values
        );

    private static string Hash(string token) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
