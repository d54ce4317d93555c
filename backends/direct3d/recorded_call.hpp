#pragma once

// Include the API's own header first, for its calling convention.

#include "backends/direct3d/com_recorder.hpp"

// `RECORDED(object, Method)(...)` is `object->Method(...)`, and also goes into a transcript. COM
// has no table of functions that could safely be changed instead. Calls that only ask need none of
// this.
namespace stencil::direct3d {

template <class Object> auto* interfaceOf(Object&& object) {
    if constexpr (std::is_pointer_v<std::remove_reference_t<Object>>) {
        return object;
    } else if constexpr (requires { object.operator->(); }) {
        return object.operator->();
    } else {
        return &object;
    }
}

template <class Object, class Interface, class Result, class... Parameters>
auto recordedMethod(Object* object, Result (STDMETHODCALLTYPE Interface::*method)(Parameters...),
                    const char* name) {
    return [=](Parameters... arguments) {
        const auto record = [&](std::optional<long> result) {
            if (auto* recorder = transcript::recorderOf<ComRecorder>()) {
                recorder->add(transcript::valuesOf(object).data(), name,
                              transcript::valuesOf(arguments...), result);
            }
        };
        const auto call = [&] {
            return transcript::Transcript::withholds(name) ? Result()
                                                           : (object->*method)(arguments...);
        };
        if constexpr (std::is_void_v<Result>) {
            call();
            record(std::nullopt);
        } else {
            const Result result = call();
            record(result);
            return result;
        }
    };
}

/// For what the program does by a helper of that name.
template <class... Arguments>
void recordHelper(std::string_view name, const Arguments&... arguments) {
    if (auto* recorder = transcript::recorderOf<ComRecorder>()) {
        recorder->add(nullptr, name, transcript::valuesOf(arguments...), std::nullopt);
    }
}

template <class Later, class Object> void recordInterface(Later* later, Object* object) {
    if (auto* recorder = transcript::recorderOf<ComRecorder>()) {
        recorder->addInterface(transcript::valuesOf(later)[0], transcript::valuesOf(object)[0]);
    }
}

} // namespace stencil::direct3d

#define RECORDED(object, method)                                                                   \
    ::stencil::direct3d::recordedMethod(                                                           \
        ::stencil::direct3d::interfaceOf(object),                                                  \
        &std::remove_pointer_t<decltype(::stencil::direct3d::interfaceOf(object))>::method,        \
        #method)
