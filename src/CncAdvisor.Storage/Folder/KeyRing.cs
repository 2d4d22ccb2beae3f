using System.Security.Cryptography;
using System.Xml.Linq;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Storage.Folder;

/// <summary>
/// The keys of cookies and stored secrets. The framework's own store fails as a whole on one bad file; this one passes over
/// that file, so that a new key is made.
/// </summary>
public sealed class KeyRing(string dataFolder) : IXmlRepository
{
    private const string Application = "CncAdvisor";
    private const string PurposeOfSecrets = "set-up";

    private readonly string folder = Path.Combine(dataFolder, DataFolder.Keys);

    public void AddTo(IServiceCollection services) => Add(services, this);

    /// <summary>The keys are read anew each time, so that nothing is sealed with one that has been lost since.</summary>
    public string Seal(string secret)
    {
        using var services = ServicesOver(this);
        return services.GetDataProtector(PurposeOfSecrets).Protect(secret);
    }

    /// <summary>One whose key has been lost is left out.</summary>
    public Dictionary<string, string> Unseal(Dictionary<string, string> sealedByName)
    {
        if (sealedByName.Count == 0)
            return [];
        using var services = ServicesOver(new Fixed(GetAllElements()));
        var opened = new Dictionary<string, string>();
        foreach (var (name, encrypted) in sealedByName)
        {
            try
            {
                opened[name] = services.GetDataProtector(PurposeOfSecrets).Unprotect(encrypted);
            }
            catch (CryptographicException) { }
        }
        return opened;
    }

    public List<string> DamagedFiles() => [.. Files().Where(file => Read(file) is null)];

    public IReadOnlyCollection<XElement> GetAllElements() => [.. Files().Select(Read).OfType<XElement>()];

    /// <summary>It gets its name only once it is on the disk.</summary>
    public void StoreElement(XElement element, string friendlyName)
    {
        var path = Path.Combine(DataFolder.Create(folder), $"{friendlyName}.xml");
        using (var file = File.Create($"{path}.part"))
        {
            element.Save(file);
            file.Flush(flushToDisk: true);
        }
        File.Move($"{path}.part", path, overwrite: true);
    }

    private static void Add(IServiceCollection services, IXmlRepository keys)
    {
        services.AddDataProtection().SetApplicationName(Application);
        services.Configure<KeyManagementOptions>(options => options.XmlRepository = keys);
    }

    private static ServiceProvider ServicesOver(IXmlRepository keys)
    {
        var services = new ServiceCollection();
        Add(services, keys);
        return services.BuildServiceProvider();
    }

    /// <summary>Null unless the framework can use it.</summary>
    private static XElement? Read(string file)
    {
        try
        {
            var element = XElement.Load(file);
            using var services = ServicesOver(new Fixed([element]));
            var keys = services.GetRequiredService<IKeyManager>().GetAllKeys();
            var isUsable = keys.Count == 1 && keys.Single().CreateEncryptor() is not null;
            return isUsable || element.Name == "revocation" ? element : null;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return null;
        }
    }

    private string[] Files() => DataFolder.FilesIn(folder, "*.xml");

    /// <summary>For reading alone. A key that the framework makes meanwhile is not kept.</summary>
    private sealed class Fixed(IReadOnlyCollection<XElement> elements) : IXmlRepository
    {
        public IReadOnlyCollection<XElement> GetAllElements() => elements;

        public void StoreElement(XElement element, string friendlyName) { }
    }
}
