namespace CncAdvisor.Storage.State;

public static class RowCheck
{
    /// <summary>Reads every row but those of states and settings, and so sets aside each that is damaged.</summary>
    public static void ReadAll(Database database)
    {
        HistoryTables.ReadAll(database);
        new Users(database).All();
        new EdgeBook(database).ReadAll();
        new WaitingNotices(database).ReadAll();
        foreach (var machine in database.Query(row => $"{row[0]}", "SELECT DISTINCT machine FROM alerts"))
            new History(database).OpenAlerts(machine);
    }
}
