#pragma once

#include "suite/catalog/catalog.hpp"

// Each adds the families of one file in this folder.
namespace stencil {

void addCalibrationCases(Catalog& catalog);
void addEquationCases(Catalog& catalog);
void addAttachmentCases(Catalog& catalog);
void addApiRuleCases(Catalog& catalog);
void addClearCases(Catalog& catalog);
void addPassCases(Catalog& catalog);
void addTransferCases(Catalog& catalog);
void addTargetCases(Catalog& catalog);
void addMultisampleCases(Catalog& catalog);
void addShaderCases(Catalog& catalog);
void addPrimitiveCases(Catalog& catalog);
void addStateCases(Catalog& catalog);
void addMixedDrawCases(Catalog& catalog);
void addMixedClearCases(Catalog& catalog);
void addSequenceCases(Catalog& catalog);
void addRouteCases(Catalog& catalog);
void addMixedRouteCases(Catalog& catalog);
void addNarrowRouteCases(Catalog& catalog);
void addRareRouteCases(Catalog& catalog);
void addBusyRouteCases(Catalog& catalog);
void addSpecialValueCases(Catalog& catalog);
void addRelatedOpCases(Catalog& catalog);
void addPassOrderCases(Catalog& catalog);
void addHistoryCases(Catalog& catalog);
void addStateTourCases(Catalog& catalog);
void addBusyFrameCases(Catalog& catalog);
void addManyTargetCases(Catalog& catalog);
void addSizeCases(Catalog& catalog);
void addLargeWorkCases(Catalog& catalog);
void addLargeEpisodeCases(Catalog& catalog);
void addLargePartCases(Catalog& catalog);
void addFarSubresourceCases(Catalog& catalog);
void addRasteriserStateCases(Catalog& catalog);
void addAttachmentUseCases(Catalog& catalog);
void addReshapingCopyCases(Catalog& catalog);
void addDirect3dCases(Catalog& catalog);
void addWebCases(Catalog& catalog);
void addTechniqueCases(Catalog& catalog);
void addFindingCases(Catalog& catalog);
void addRandomCases(Catalog& catalog);
void addSweepCases(Catalog& catalog);

/// Passes about half of all stored values, and has another op in each slot.
constexpr FaceState kBusyFace{
    CompareOp::Less, StencilOp::Invert, StencilOp::Replace, StencilOp::IncrWrap, 0x6B, 0xFF, 0xFF};

} // namespace stencil
