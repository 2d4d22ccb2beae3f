using System.Security.Cryptography;
using System.Text;

namespace CncAdvisor.Shop;

/// <summary>A version stands for how something was when it was read. No two are alike, across restarts either.</summary>
public static class Versions
{
    private const int Digits = 16;

    public static string Next() => RandomNumberGenerator.GetHexString(Digits, lowercase: true);

    /// <summary>Changes with that of any lathe, and as lathes come and go.</summary>
    public static string OfAll(IMachines machines) =>
        Of(string.Join(' ', machines.All.Select(machine => machine.Version)));

    internal static string Of(string content) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content)))[..Digits];
}
