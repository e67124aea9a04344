#include "solvers/fourier/plan.hpp"

#include <fftw3.h>

#include <string>

#include "parallel/error.hpp"

namespace fvfeec::fourier {
namespace {

template <class Real>
struct Fftw;
template <>
struct Fftw<float> {
  using Handle = fftwf_plan;
  using Complex = fftwf_complex;
  static constexpr auto kPlan = fftwf_plan_many_dft;
  static constexpr auto kExecute = fftwf_execute_dft;
  static constexpr auto kDestroy = fftwf_destroy_plan;
};
template <>
struct Fftw<double> {
  using Handle = fftw_plan;
  using Complex = fftw_complex;
  static constexpr auto kPlan = fftw_plan_many_dft;
  static constexpr auto kExecute = fftw_execute_dft;
  static constexpr auto kDestroy = fftw_destroy_plan;
};

template <class Real>
auto* as_complex(Real* values) {
  return reinterpret_cast<typename Fftw<Real>::Complex*>(values);
}

template <class Real>
void destroy(void* plan) {
  Fftw<Real>::kDestroy(static_cast<typename Fftw<Real>::Handle>(plan));
}

template <class Real>
void execute(void* plan, Real* from, Real* to) {
  Fftw<Real>::kExecute(static_cast<typename Fftw<Real>::Handle>(plan), as_complex(from), as_complex(to));
}

}  // namespace

template <class Real>
Plan<Real>::Plan(int length, int batch, int stride, int distance, Real* from, Real* to)
    : forward_(nullptr, destroy<Real>), backward_(nullptr, destroy<Real>) {
  const auto plan = [&](int sign) {
    return Fftw<Real>::kPlan(1, &length, batch, as_complex(from), nullptr, stride, distance, as_complex(to),
                             nullptr, stride, distance, sign, FFTW_ESTIMATE);
  };
  forward_.reset(plan(FFTW_FORWARD));
  backward_.reset(plan(FFTW_BACKWARD));
  if (!forward_ || !backward_) throw LibraryError("FFTW: no plan for length " + std::to_string(length));
}

template <class Real>
void Plan<Real>::forward(Real* from, Real* to) const {
  execute(forward_.get(), from, to);
}

template <class Real>
void Plan<Real>::backward(Real* from, Real* to) const {
  execute(backward_.get(), from, to);
}

template class Plan<float>;
template class Plan<double>;

}  // namespace fvfeec::fourier
