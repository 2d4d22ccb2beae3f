using System.Net.Mime;
using System.Text;
using CncAdvisor.Shop;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

/// <summary>The set-up of the plant as a whole. All of it is for engineers.</summary>
internal static class PlantRoutes
{
    private const string CertificateType = "application/pkix-cert";

    public static void Map(RouteGroupBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Plant set-up").VersionedBy(call => call.Shop.Plant.Version);
        MapSettings(routes);
        MapNotices(routes);
        MapTrust(routes);
    }

    private static void MapSettings(RouteGroupBuilder routes)
    {
        routes
            .MapGet("/plant.json", (Call call) =>
                Results.File(
                    Encoding.UTF8.GetBytes(call.Shop.Plant.Export(call.Who)),
                    MediaTypeNames.Application.Json,
                    "plant.json"
                )
            )
            .Produces<Stream>(contentType: MediaTypeNames.Application.Json)
            .Reads("exportPlant", "The whole set-up as a plant file, without its secrets", Role.Engineer);
        routes
            .MapGet("/settings", (Call call) => call.Shop.Plant.Settings(call.Who))
            .Reads("listSettings", "What has been set in the browser or through the API", Role.Engineer);
        routes
            .MapDelete("/settings", (Call call, string key, string? machine, string? program, string? name) =>
                call.Shop.Plant.TakeBackAsync(call.Who, new(machine ?? "", key, program ?? "", name ?? ""))
            )
            .Writes(
                "takeBackSetting",
                "Take one setting back, so that the plant file or the default holds",
                Role.Engineer
            );
        routes
            .MapGet("/books", (Call call) => call.Shop.Plant.Books(call.Who))
            .Reads("getBooks", "The currency, the time zone and the shifts", Role.Engineer);
        routes
            .MapPut("/books", (Call call, Books books) => call.Shop.Plant.SetBooksAsync(call.Who, books))
            .Writes("setBooks", "Set the currency, the time zone and the shifts", Role.Engineer);
    }

    private static void MapNotices(RouteGroupBuilder routes)
    {
        routes
            .MapGet("/receivers", (Call call) => call.Shop.Notices.Receivers(call.Who))
            .Reads("listReceivers", "Who is told of alerts, and what waits for each", Role.Engineer);
        routes
            .MapPost("/receivers", AddReceiverAsync)
            .Creates<List<ReceiverView>>("addReceiver", "Add a webhook, or mail addresses");
        routes
            .MapDelete("/receivers/{receiverId}", (Call call, string receiverId) =>
                call.Shop.Notices.RemoveAsync(call.Who, receiverId)
            )
            .Writes("removeReceiver", "Remove a receiver", Role.Engineer);
        routes
            .MapPost("/receivers/{receiverId}/test", (Call call, string receiverId) =>
                call.Shop.Notices.SendTestAsync(call.Who, receiverId)
            )
            .Writes("testReceiver", "Send a receiver a test notice", Role.Engineer);
        routes
            .MapGet("/mail", (Call call) =>
                call.Shop.Notices.Mail(call.Who)
                ?? throw new RejectedException(Rejection.NotFound, "No mail server has been given.")
            )
            .Reads("getMailServer", "The mail server, without its password", Role.Engineer);
        routes
            .MapPut("/mail", (Call call, MailServer mail) => call.Shop.Notices.SetMailAsync(call.Who, mail))
            .Writes("setMailServer", "Set the mail server", Role.Engineer);
    }

    private static void MapTrust(RouteGroupBuilder routes)
    {
        routes
            .MapGet("/certificate.der", (Call call) =>
                Results.File(call.Shop.Plant.OwnCertificate(call.Who), CertificateType, "cncadvisor.der")
            )
            .Produces<Stream>(contentType: CertificateType)
            .Reads("getCertificate", "The OPC UA certificate that controls must trust", Role.Engineer);
        routes
            .MapGet("/servers", (Call call) => call.Shop.Plant.Servers(call.Who))
            .Reads("listServers", "The OPC UA servers that have shown their certificates", Role.Engineer);
        routes
            .MapPut("/servers/{thumbprint}/trust", (Call call, string thumbprint) =>
                call.Shop.Plant.SetTrustAsync(call.Who, thumbprint, isTrusted: true)
            )
            .Writes("trustServer", "Trust a server's certificate", Role.Engineer);
        routes
            .MapDelete("/servers/{thumbprint}/trust", (Call call, string thumbprint) =>
                call.Shop.Plant.SetTrustAsync(call.Who, thumbprint, isTrusted: false)
            )
            .Writes("revokeTrust", "Refuse a server from its next connection on", Role.Engineer);
    }

    private static async Task<IResult> AddReceiverAsync(Call call, NewReceiver receiver)
    {
        var id = await call.Shop.Notices.AddAsync(call.Who, receiver);
        return Results.Created(
            $"/api/receivers/{id}",
            call.Shop.Notices.Receivers(call.Who).FindAll(added => added.Id == id)
        );
    }
}
