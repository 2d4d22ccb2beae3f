using System.Security.Cryptography;
using System.Text.Json.Nodes;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>A part program and its sub-programs, in a new folder of the data folder. One that is refused leaves nothing behind.</summary>
internal sealed class DroppedProgram(string dataFolder, IReadOnlyList<DroppedFile> files)
{
    private const int FolderDigits = 12;
    private const int LongestName = 100;

    private readonly string name = RandomNumberGenerator.GetHexString(FolderDigits, lowercase: true);

    public static string FolderIn(string dataFolder) => Path.Combine(Path.GetFullPath(dataFolder), DataFolder.Programs);

    private string Folder => Path.Combine(FolderIn(dataFolder), name);

    /// <summary>Writes the files, and returns the path of the first.</summary>
    public string Keep()
    {
        if (files is [])
            throw new InputException("No file was chosen; drop the program's file in.");
        Directory.CreateDirectory(Folder);
        foreach (var file in files.Reverse())
            File.WriteAllBytes(Path.Combine(Folder, SafeName(file.Name)), file.Bytes);
        return Path.Combine(Folder, SafeName(files[0].Name));
    }

    /// <summary>A dropped file is named from the folder of all programs, so that a data folder can be moved.</summary>
    public JsonNode SettingOf(PartProgram program)
    {
        var within = Path.GetRelativePath(FolderIn(dataFolder), program.File).Replace('\\', '/');
        var file = within.StartsWith("..", StringComparison.Ordinal) ? program.File : within;
        var setting = Json.ToNode(program with { File = file })!.AsObject();
        setting.Remove("operations");
        return setting;
    }

    public void Discard()
    {
        if (Directory.Exists(Folder))
            Directory.Delete(Folder, recursive: true);
    }

    /// <summary>Whoever dropped the file knows it by its own name.</summary>
    public InputException WithoutFolder(InputException refusal) =>
        new(refusal.Message.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal));

    /// <summary>A browser may send any name, so none of it can lead out of the folder.</summary>
    private static string SafeName(string given)
    {
        var letters = given.TakeLast(LongestName).Select(c => char.IsLetterOrDigit(c) || c is '.' or '-' ? c : '_');
        return string.Concat(letters).Trim('.') is { Length: > 0 } safe ? safe : "program";
    }
}
