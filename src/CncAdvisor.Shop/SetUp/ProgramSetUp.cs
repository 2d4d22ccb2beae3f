using System.Globalization;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Shop.SetUp;

public sealed record DroppedFile(string Name, byte[] Bytes);

/// <summary>The bar or blank that a program cuts.</summary>
/// <param name="FaceMm">The Z of its face.</param>
public sealed record BarStock(double DiameterMm, double LengthMm, double? BoreMm = null, double? FaceMm = null);

/// <param name="Material">Null where it cuts the lathe's usual one.</param>
/// <param name="File">The name of its file; null where it has none.</param>
/// <param name="Operations">What that file has each tool do.</param>
public sealed record ProgramView(
    string Program,
    string? Material,
    string? File,
    IReadOnlyList<WrittenOperation> Operations
);

/// <summary>Gives a lathe's program its file, and a material of its own.</summary>
public sealed class ProgramSetUp(IMachines machines, SetUpAccess setUp)
{
    public const int MostFiles = 20;
    public const long MostBytes = ProgramFile.MostBytes;

    public ProgramView Of(string id, string program)
    {
        var learn = machines.Get(id).Settings.Learn;
        var file = learn?.FileOf(program);
        return new(program, learn?.SettingsOf(program)?.Material, Path.GetFileName(file?.File), file?.Operations ?? []);
    }

    public static void CheckSize(int files, long bytes)
    {
        if (files > MostFiles || bytes > MostBytes)
            throw new InputException($"Give up to {MostFiles} files, of {MostBytes >> 20} MB in all.");
    }

    /// <param name="files">The program's file, and then its sub-programs.</param>
    /// <param name="dialect">Null leaves it to what the file shows.</param>
    public async Task DropAsync(
        Caller who,
        string id,
        string program,
        BarStock stock,
        string? dialect,
        IReadOnlyList<DroppedFile> files
    )
    {
        var dropped = new DroppedProgram(setUp.For(who).DataFolder, files);
        OperationSetUp.RequirePrices(id, machines.Get(id).Settings);
        CheckSize(files.Count, files.Sum(file => (long)file.Bytes.Length));
        var setting = new PartProgram
        {
            File = "",
            Stock = $"{Text(stock.DiameterMm)}x{Text(stock.LengthMm)}",
            Bore = Text(stock.BoreMm),
            Face = Text(stock.FaceMm),
            Dialect = NewValue.Given(dialect),
        };
        try
        {
            await setUp.ChangeAsync(who, new NewValue(Keys.OfProgramFile(id, program), dropped.Keep(setting)));
        }
        catch (Exception failure)
        {
            dropped.Discard();
            if (failure is InputException refusal)
                throw dropped.WithoutFolder(refusal);
            throw;
        }
    }

    public Task RemoveFileAsync(Caller who, string id, string program) =>
        setUp.ChangeAsync(who, new NewValue(Keys.OfProgramFile(machines.Get(id).Id, program), null));

    /// <param name="material">Null or empty for the lathe's usual one.</param>
    public Task SetMaterialAsync(Caller who, string id, string program, string? material)
    {
        OperationSetUp.RequirePrices(id, machines.Get(id).Settings);
        return setUp.ChangeAsync(who, NewValue.Of(Keys.OfProgramMaterial(id, program), NewValue.Given(material)));
    }

    private static string? Text(double? mm) => mm?.ToString(CultureInfo.InvariantCulture);
}
