#include "backends/web/page_server.hpp"

#include "backends/device.hpp"
#include "backends/shader_files.hpp"

// Boost 1.74 uses this without including it.
#include <utility>

#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket.hpp>

#include <deque>
#include <thread>

namespace stencil::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
namespace websocket = boost::beast::websocket;
using asio::ip::tcp;
using Error = boost::system::error_code;
/// Without compression.
using WebSocket = websocket::stream<tcp::socket, false>;
using Request = http::request<http::empty_body>;
using Response = http::response<http::string_body>;

constexpr auto kPause = std::chrono::milliseconds(50);

tcp::endpoint loopbackAt(std::uint16_t port) { return {asio::ip::address_v4::loopback(), port}; }

/// What follows the secret in the request's path, if the request is for us. A page that has bound
/// its own name to our address gives itself away by the host.
std::optional<std::string> fileNameIn(const Request& request, const PageAddress& address) {
    const std::string target(request.target());
    if (request.method() != http::verb::get || request[http::field::host] != address.host() ||
        !target.starts_with(address.path())) {
        return std::nullopt;
    }
    return target.substr(address.path().size());
}

Response responseFor(const std::optional<std::string>& name, const PageAddress& address) {
    const bool isScript = name == "page.js" || name == "services.js";
    Response response(isScript || name == "" ? http::status::ok : http::status::not_found, 11);
    if (response.result() == http::status::ok) {
        response.body() = shaderFile(isScript ? *name : "page.html");
        response.set(http::field::content_type, isScript ? "text/javascript" : "text/html");
        response.set(http::field::cache_control, "no-store");
        response.set("Content-Security-Policy",
                     "default-src 'self'; frame-ancestors 'none'; connect-src 'self' ws://" +
                         address.host());
    }
    response.keep_alive(false);
    response.prepare_payload();
    return response;
}

struct Connection {
    tcp::socket socket;
    boost::beast::flat_buffer buffer;
    Request request;
    Response response;

    void close() {
        Error ignored;
        ignored = socket.close(ignored);
    }
};

} // namespace

class PageServer::Sockets {
  public:
    explicit Sockets(const std::optional<PageAddress>& shared) {
        while (!listensAt(shared ? shared->port : 0)) {
            std::this_thread::sleep_for(kPause);
        }
        address_ = shared ? *shared : PageAddress::withNewSecret(listener_.local_endpoint().port());
    }

    /// A browser opens connections that it may never use, so none is waited for.
    void awaitPage(const std::function<void()>& meanwhile) {
        while (!page_) {
            if (!std::exchange(isAccepting_, true)) {
                listener_.async_accept([this](const Error& error, tcp::socket socket) {
                    isAccepting_ = false;
                    if (!error) {
                        read(std::make_shared<Connection>(Connection{std::move(socket)}));
                    }
                });
            }
            context_.restart();
            context_.run_one_for(kPause);
            meanwhile();
        }
        listener_.close();
        for (const std::shared_ptr<Connection>& connection : connections_) {
            connection->close();
        }
    }

    const PageAddress& address() const { return address_; }
    WebSocket& page() { return page_.value(); }

  private:
    bool listensAt(std::uint16_t port) {
        try {
            listener_.close();
            listener_.open(tcp::v4());
#ifndef _WIN32
            // Earlier workers still have connections on a shared port. Windows allows that anyway.
            listener_.set_option(tcp::acceptor::reuse_address(port != 0));
#endif
            listener_.bind(loopbackAt(port));
            listener_.listen();
            return true;
        } catch (const boost::system::system_error& error) {
            if (port == 0 || error.code() != asio::error::address_in_use) {
                throw Unavailable("cannot listen on 127.0.0.1: " + error.code().message());
            }
            return false;
        }
    }

    void read(const std::shared_ptr<Connection>& connection) {
        constexpr std::size_t kMostConnections = 64;
        if (connections_.size() == kMostConnections) {
            connections_.front()->close();
            connections_.pop_front();
        }
        connections_.push_back(connection);
        // The parser takes a header of up to 8 KiB, and no body.
        http::async_read(connection->socket, connection->buffer, connection->request,
                         [this, connection](const Error& error, std::size_t /*bytes*/) {
                             error ? connection->close() : answer(connection);
                         });
    }

    void answer(const std::shared_ptr<Connection>& connection) {
        const Request& request = connection->request;
        const std::optional<std::string> name = fileNameIn(request, address_);
        if (name == "socket" && request[http::field::origin] == address_.origin()) {
            upgrade(*connection);
            return;
        }
        connection->response = responseFor(name, address_);
        http::async_write(
            connection->socket, connection->response,
            [connection](const Error& /*error*/, std::size_t /*bytes*/) { connection->close(); });
    }

    void upgrade(Connection& connection) {
        page_.emplace(std::move(connection.socket));
        try {
            page_->next_layer().set_option(tcp::no_delay(true));
            page_->accept(connection.request);
            page_->binary(true);
            page_->auto_fragment(false);
        } catch (const boost::system::system_error&) {
            page_.reset();
        }
    }

    asio::io_context context_;
    tcp::acceptor listener_{context_};
    PageAddress address_;
    std::optional<WebSocket> page_;
    std::deque<std::shared_ptr<Connection>> connections_;
    bool isAccepting_ = false;
};

PageAddress PageAddress::onFreePort() { return PageServer(std::nullopt).address(); }

PageServer::PageServer(const std::optional<PageAddress>& shared)
    : sockets_(std::make_unique<Sockets>(shared)) {}

PageServer::~PageServer() = default;

const PageAddress& PageServer::address() const { return sockets_->address(); }

void PageServer::awaitPage(const std::function<void()>& meanwhile) {
    sockets_->awaitPage(meanwhile);
}

void PageServer::send(std::string_view message) {
    Error error;
    sockets_->page().write(asio::buffer(message), error);
    if (error) {
        throw DeviceLost("the page has closed");
    }
}

std::string PageServer::receive(std::size_t mostBytes) {
    std::string message;
    auto buffer = asio::dynamic_buffer(message);
    Error error;
    sockets_->page().read_message_max(mostBytes);
    sockets_->page().read(buffer, error);
    if (error) {
        throw DeviceLost(error == websocket::error::message_too_big
                             ? "the page has sent more than was asked for"
                             : "the page has closed");
    }
    return message;
}

} // namespace stencil::web
