using System.Globalization;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Programs.Metal;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Shop.SetUp;

public sealed record DroppedFile(string Name, byte[] Bytes);

/// <summary>The bar or blank that a program cuts.</summary>
/// <param name="FaceMm">The Z of its face.</param>
public sealed record BarStock(double DiameterMm, double LengthMm, double? BoreMm = null, double? FaceMm = null)
{
    /// <summary>A program that does not state its units is in inches. The sizes here are in millimetres all the same.</summary>
    public bool IsInchProgram { get; init; }
}

/// <param name="Material">Null where it cuts the lathe's usual one.</param>
/// <param name="File">The name of its file; null where it has none.</param>
/// <param name="Operations">What that file has each tool do.</param>
public sealed record ProgramView(
    string Program,
    string? Material,
    string? File,
    IReadOnlyList<WrittenOperation> Operations
)
{
    /// <summary>What the file was read against.</summary>
    public BarStock? Stock { get; init; }

    /// <summary>Null where it was left to what the file shows.</summary>
    public string? Dialect { get; init; }
}

/// <summary>Gives a lathe's program its file, and a material of its own.</summary>
public sealed class ProgramSetUp(IMachines machines, SetUpAccess setUp)
{
    public const int MostFiles = 20;
    public const long MostBytes = ProgramFile.MostBytes;

    public ProgramView Of(string id, string program)
    {
        var learn = machines.Get(id).Settings.Learn;
        var file = learn?.FileOf(program);
        return new(program, learn?.SettingsOf(program)?.Material, Path.GetFileName(file?.File), file?.Operations ?? [])
        {
            Stock = file is null ? null : StockOf(file),
            Dialect = file?.Dialect,
        };
    }

    public static void CheckSize(int files, long bytes)
    {
        if (files > MostFiles || bytes > MostBytes)
            throw new InputException($"Give up to {MostFiles} files, of {MostBytes >> 20} MB in all.");
    }

    /// <param name="files">The program's file, and then its sub-programs. None reads the file that it has against another stock.</param>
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
        var settings = machines.Get(id).Settings;
        OperationSetUp.RequirePrices(id, settings);
        CheckSize(files.Count, files.Sum(file => (long)file.Bytes.Length));
        var kept = files is [] ? settings.Learn?.FileOf(program) : null;
        var units = new Units(stock.IsInchProgram);
        string? Text(double? mm) =>
            mm is { } known ? Math.Round(units.OfMm(known), 9).ToString(CultureInfo.InvariantCulture) : null;
        var setting = (kept ?? new() { File = "", Stock = "" }) with
        {
            Stock = $"{Text(stock.DiameterMm)}x{Text(stock.LengthMm)}{(stock.IsInchProgram ? "in" : "")}",
            Bore = Text(stock.BoreMm),
            Face = Text(stock.FaceMm),
            Dialect = NewValue.Given(dialect),
        };
        try
        {
            if (kept is null)
            {
                setting = setting with { File = dropped.Keep() };
                QueryOtherProgram(who, program, setting);
            }
            await setUp.ChangeAsync(who, new NewValue(Keys.OfProgramFile(id, program), dropped.SettingOf(setting)));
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

    private static BarStock StockOf(PartProgram file)
    {
        var blank = Blank.Parse(file.Stock, file.Bore, file.Face, key => key);
        return new(
            blank.DiameterMm,
            blank.LengthMm,
            file.Bore is null ? null : blank.BoreMm,
            file.Face is null ? null : blank.FaceMm
        )
        {
            IsInchProgram = blank.IsInch,
        };
    }

    /// <summary>A control may report a name that the file does not bear, so another name is asked about and not refused.</summary>
    private static void QueryOtherProgram(Caller who, string program, PartProgram file)
    {
        var name = new ProgramFile(file, key => key).Import().Name;
        if (!ProgramNames.AreSame(name, program))
            who.RequireConfirmed(
                $"This file holds the program {name}, and not {program}. Another program's file would give the tools the wrong kinds and depths."
            );
    }
}
